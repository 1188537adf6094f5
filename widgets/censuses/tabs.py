"""The four questions of the censuses explorer."""

from typing import Any

from ...core.base import checks
from ..shell.part import Part
from ..shell.state import State, setting
from ..shell.tab_controls import analysis_tabs

RATES, DEATHS, RECRUITS, LINKS = TABS = ("rates", "deaths", "recruits", "links")


class Tabs(Part):
    class Settings(State):
        tab = setting(RATES, check=lambda name, tab: checks.option(name, tab, TABS))

    def controls(self) -> list[Any]:
        return analysis_tabs(self, TABS)
