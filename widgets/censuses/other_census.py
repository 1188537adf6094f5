"""The controls that bring in a second census."""

from ...core.base import checks
from ..shell.part import Part
from ..shell.state import State, extra, setting


class OtherCensus(Part):
    """``years`` is 0 where the plants' own dates are to be used."""

    class Settings(State):
        later = extra()
        years = setting(0.0, check=checks.non_negative)
