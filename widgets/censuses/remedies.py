"""The remedies that suit one of two censuses."""

from ..shell.remedies import Remedies


class WindowRemedies(Remedies):
    """Rows that were dropped from one census alone would pass for deaths or recruits, and linking gathers stems."""

    drops_rows = False
