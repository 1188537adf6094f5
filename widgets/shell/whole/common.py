"""What the views of one data set have in common, and how it reaches them.

One view, the keeper, holds the data, the subplots, the maps and the one history. Whatever another view does to those is
done to the keeper as soon as that action ends. The others are brought up to date only when they act, show or are asked.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from ..origins import origins_in
from ..stage import Stage
from ..state import Values, same
from .assembly import Assembly

# The trait of the view that can cut subplots at a threshold. The others are given the two sides as outlines.
CUT = "cut"
READING, COLOURS = "reading", "given_colours"
MENDING, SUBPLOTS = ("mends", "named_unit"), ("drawn", "origins")
MAPS = "maps"


@dataclass(eq=False)
class Opening:
    """One data set, from its opening until the next. ``held`` has the views that show it, with what each last had.

    ``settings`` are the shared ones, of which the keeper may lack some. ``sent`` is what each view was last given.
    """

    keeper: Assembly
    is_of_a_study: bool = False
    settings: Values = field(default_factory=dict)
    held: dict[Assembly, Values] = field(default_factory=dict)
    sent: dict[Assembly, Values] = field(default_factory=dict)


class Common:
    def __init__(self, stage: Stage, home: Assembly) -> None:
        self.stage, self.home, self.opening = stage, home, Opening(home)
        self._is_paused = False
        self._outlined: tuple[Values, Values] = ({}, {})

    @property
    def keeper(self) -> Assembly:
        return self.opening.keeper

    @contextmanager
    def paused(self) -> Iterator[None]:
        """What the views do meanwhile stays with each."""
        was_paused, self._is_paused = self._is_paused, True
        try:
            yield
        finally:
            self._is_paused = was_paused

    def start(self, views: list[Assembly], is_of_a_study: bool = False) -> None:
        """These views have just taken new data. Where their shared settings differ, the first is right."""
        keeper = next((view for view in views if view.state.has_trait(CUT)), views[0])
        self.opening = Opening(keeper, is_of_a_study, held={view: _held_by(view) for view in views})
        for view in reversed(views):
            self.opening.settings |= _shared_settings(view)
        self.bring_up(keeper, even_if_paused=True)

    def has_changes(self) -> bool:
        ledgers = [view.session.unsaved for view in self.opening.held]
        return self.keeper.session.unsaved.has_changes() or any(ledger.has_changes_of_its_own() for ledger in ledgers)

    def bring_up(self, view: Assembly, even_if_paused: bool = False) -> None:
        """Give a view what it has missed."""
        opening, source = self.opening, self.keeper.state.source
        if (self._is_paused and not even_if_paused) or source is None or not view.blueprint.takes(source.data):
            return
        if view in opening.sent and same(opening.sent[view], self._due_to(view)):
            return
        # To the page these are the data that it has, so the moves that are on their way still count.
        had_new_data = self.stage.has_new_data
        try:
            with self.paused():
                self._give(view)
        finally:
            self.stage.has_new_data = had_new_data

    def take_from(self, view: Assembly) -> None:
        """Make common what a view's action has changed."""
        opening = self.opening
        if self._is_paused or view not in opening.held:
            return
        before, now = opening.held[view], _held_by(view)
        changes = {name: value for name, value in now.items() if not same(before[name], value)}
        opening.held[view] = now
        opening.settings |= {key: changes[key] for key in view.state.shared_names() if key in changes}
        if changes and view is not self.keeper:
            # The keeper may refuse, and the view must then go back.
            opening.sent.pop(view, None)
            self._pass_to_keeper(changes, now, view)
        opening.sent[self.keeper] = self._due_to(self.keeper)

    def _give(self, view: Assembly) -> None:
        opening, due, session = self.opening, self._due_to(view), view.session
        is_new = view not in opening.held
        with session.restoring():
            if is_new:
                if opening.is_of_a_study and view is not self.home:
                    # A view that the study lacks is the same for all who open it.
                    view.state.choose(view.blueprint.new_state().settings())
                view.wipe()
                session.readings.take_fresh(due[READING], due["mends"], due["named_unit"])
                session.settle()
            _put(view, due)
            if is_new:
                session.history.start_from([], [])
                session.unsaved.start_anew()
            if is_new and view.state.has_trait(CUT):
                session.history.take_over(self.keeper.session.history)
                session.unsaved.take_over(self.keeper.session.unsaved)
                opening.keeper = view
        opening.held[view], opening.sent[view] = _held_by(view), self._due_to(view)

    def _pass_to_keeper(self, changes: Values, now: Values, view: Assembly) -> None:
        keeper, names = self.keeper, self.keeper.state.shared_names()
        if not changes.keys().isdisjoint(SUBPLOTS):
            changes |= {name: now[name] for name in SUBPLOTS} | {CUT: None}
        # Another mark or reading may drop a range, which the view knows best.
        changes |= self.opening.settings
        try:
            with self.paused(), keeper.session.batch():
                before = keeper.state.values() | {"named_unit": keeper.state.named_unit}
                keeper.session.history.belongs_to(view.session.history.drag)
                _put(keeper, changes)
                for name in ("named_unit", *names.values()):
                    if not same(before[name], getattr(keeper.state, name)):
                        keeper.session.unsaved.touch(name)
        finally:
            self.opening.held[keeper] = _held_by(keeper)
            self.opening.settings |= _shared_settings(keeper)

    def _due_to(self, view: Assembly) -> Values:
        if view is self.keeper:
            return dict(self.opening.settings)
        colours = {name: colour for part in self.keeper.parts for name, colour in part.subplot_colours().items()}
        return _held_by(self.keeper) | self._subplots() | {COLOURS: colours} | self.opening.settings

    def _subplots(self) -> Values:
        """The keeper's, with the two sides of any cut. They stay the same objects for as long as they can."""
        state = self.keeper.state
        if getattr(state, CUT, None) is None:
            return {}
        basis = {name: getattr(state, name) for name in ("source", CUT, *SUBPLOTS)}
        if not same(self._outlined[0], basis):
            study = self.keeper.study()
            self._outlined = basis, {"drawn": study.subplots, "origins": origins_in(study)}
        return self._outlined[1]


def _shared_settings(view: Assembly) -> Values:
    return {key: getattr(view.state, name) for key, name in view.state.shared_names().items()}


def _held_by(view: Assembly) -> Values:
    work = {name: getattr(view.state, name) for name in (*MENDING, MAPS, *SUBPLOTS)}
    return {READING: view.session.readings.reading} | work | _shared_settings(view)


def _put(view: Assembly, values: Values) -> None:
    """The data come first, then the subplots and then the settings, since each may move what follows it."""
    session, state = view.session, view.state
    with session.restoring():
        if values.get(READING, session.readings.reading) is not session.readings.reading:
            session.set_source(values[READING], fresh=False)
        session.restore({name: values[name] for name in MENDING if name in values})
        settings = {name: values[key] for key, name in state.shared_names().items() if key in values}
        session.choices.chosen |= {name for name, value in settings.items() if value != getattr(state, name)}
        subplots = {
            name: values[name] for name in (MAPS, CUT, COLOURS, *SUBPLOTS) if name in values and state.has_trait(name)
        }
        session.restore(subplots | settings)
