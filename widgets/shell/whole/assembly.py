"""Builds one view of an explorer from its blueprint."""

from collections.abc import Callable, Collection
from dataclasses import replace

import ipywidgets

from .... import core
from .. import markup
from ..blueprint import Blueprint
from ..cards.layout import board
from ..inputs.controls import fold
from ..jobs.task import View
from ..leaving.reporting import Reporting, Views
from ..leaving.screens import LiveView
from ..leaving.sharing import Sharing
from ..maps import KeptMaps
from ..panel import Panel
from ..part import Part
from ..session import Session
from ..stage import Stage


class _Redrawing(Part):
    """It follows last, so that the panels are drawn for settings that have come to rest."""

    def __init__(self, session: Session, panels: Collection[Panel]) -> None:
        super().__init__(session)
        self.panels = panels

    def follow(self, changed: set[str]) -> None:
        for panel in self.panels:
            if not changed.isdisjoint(panel.redraws_on):
                panel.paint()


class Assembly:
    """The working parts of one view, with its ``tools`` for the top bar and its ``body``.

    What leaves the page is of the whole explorer: ``reported`` gives its views, and ``shared`` its study.
    """

    def __init__(self, blueprint: Blueprint, stage: Stage, reported: Views, shared: Callable[[], core.Study]) -> None:
        self.blueprint, self.kind = blueprint, blueprint.kind
        self.session = session = Session(blueprint.new_state(), stage)
        self.state = session.state
        own = [session.part(kind) for kind in blueprint.parts]
        self.panels = {part.name: part for part in own if isinstance(part, Panel)}
        self.live = LiveView(blueprint.title, session, list(self.panels.values()))
        self.reporting, self.sharing = Reporting(session, self.live, reported), Sharing(session, shared)
        self.parts = [session.part(KeptMaps), *own, self.reporting, self.sharing]
        self.tools = [tool for part in own for tool in part.header()]
        self.ways_out = [*self.reporting.header(), *self.sharing.header()]
        for part in self.parts:
            session.exports |= part.exports()
        self.body = self._body()
        session.followers += [*self.parts, _Redrawing(session, self.panels.values())]
        session.runners += [panel.runner for panel in self.panels.values()]

    def study(self) -> core.Study:
        """Of this view alone."""
        state, source = self.state, self.state.source
        extras = {name: extra.data for name, extra in state.extras().items()}
        study = core.Study(source.data, dict(state.drawn), state.settings(), self.kind, source.title, extras)
        if source.part:
            study = replace(study, settings=study.settings | {"part": source.part})
        for part in self.parts:
            study = part.completed(study)
        return study

    def wipe(self) -> None:
        """A panel keeps its last chart until it has a new one, but that of other data must not come back into sight."""
        self.session.put_off_all()
        if self.session.can_paint:
            for panel in self.panels.values():
                panel.runner.view, panel.runner.problem = View(), ""
                panel.paint()

    def close(self) -> None:
        for part in self.parts:
            part.close()
        for runner in self.session.runners:
            runner.stop()

    def _body(self) -> ipywidgets.Box:
        controls = [control for part in self.parts for control in part.controls()]
        if options := [option for part in self.parts for option in part.options()]:
            controls.append(fold("More options", *options))
        panels = self.panels.values()
        cards = board([panel.build() for panel in panels], [panel.shape for panel in panels])
        return markup.styled(ipywidgets.Box([markup.column(*controls, classes=["vp-side"]), cards]), "vp-body")
