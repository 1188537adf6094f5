"""The one step that mends a stem map which is not what it claims to be."""

from functools import partial
from typing import Any

from ... import core
from ...core.base.advice import speaking
from ...core.base.notes import Note, doubt, remark
from ...core.base.words import count
from ...core.types.suspicions import Suspicion
from . import markup
from .inputs.controls import heading
from .jobs.recipe import window_code
from .part import Part
from .session import Session
from .state import Source
from .voice import page_voice
from .work.mending import Mend

LABELS = {
    "round_plot": "Take the circle as the window",
    "empty_ground": "Leave out the empty ground",
    "several_stems": "Count each tree once",
    "nested_sampling": "Leave out the small trees",
}
TRIMMED = doubt(
    "window_trimmed",
    "The window was trimmed to the ground that holds plants, so a real gap is lost too. Give the plot's true outline.",
)
# A study holds the mended plants and a script may read it, so the rows are looked for and not listed.
ROWS_STEP = """\
while found := next((one for one in $data.suspicions if one.note.code == {code!r}), None):
    $data = {pattern}"""


class Remedies(Part):
    """A button for each suspicion. The first is spelled out in the banner too."""

    drops_rows = True

    def controls(self) -> list[Any]:
        self.box, self._heading = markup.column(), heading("Check the data")
        return [self.box]

    def adapt(self, pattern: core.PointPattern, fresh: bool) -> None:
        suited = [found for found in pattern.suspicions if self.drops_rows or found.rows is None]
        offers = [(_label(found), partial(self._mend, found), found.note) for found in suited]
        self.box.children = [self._heading, *(self.button(*offer, "vp-remedy") for offer in offers)]
        markup.set_visible(self.box, bool(offers))
        if offers:
            label, mend, note = offers[0]
            self.session.banner.say(note, offer=(label, mend))

    @speaking(page_voice)
    def _mend(self, suspicion: Suspicion) -> None:
        code, before = suspicion.note.code, len(self.state.source.data)
        mend = Mend(f"“{_label(suspicion)}”", partial(_remedied, code))
        self.state.mends = (*self.state.mends, mend)
        self.session.settle()
        left = (
            f": {len(self.state.source.data):,} of {count(before, 'row')} remain" if suspicion.rows is not None else ""
        )
        _announce(self.session, mend, f"Now {suspicion.remedy}{left}.")


@speaking(page_voice)
def give_outline(session: Session, window: core.Window) -> None:
    mend = Mend("the plot's new outline", partial(in_window, window=window))
    session.state.mends = (*session.state.mends, mend)
    session.settle()
    _announce(session, mend, "The plot has its new outline.")


def _announce(session: Session, mend: Mend, message: str) -> None:
    def drop() -> None:
        session.state.mends = tuple(other for other in session.state.mends if other is not mend)

    session.banner.add(message, ("Undo that", drop))


@speaking(page_voice)
def _remedied(code: str, source: Source) -> Source:
    """Another reading of the plot may raise no such suspicion."""
    suspicion = next((one for one in source.data.suspicions if one.note.code == code), None)
    if suspicion is None:
        return source
    return _in_its_window(source, suspicion) if suspicion.rows is None else _with_its_rows(source, suspicion)


def in_window(source: Source, window: core.Window) -> Source:
    return source.after(f"$data = $data.with_window({window_code(window)})", source.data.with_window(window))


def _label(suspicion: Suspicion) -> str:
    return LABELS.get(suspicion.note.code, f"See it if {suspicion.remedy}")


def _with_its_rows(source: Source, suspicion: Suspicion) -> Source:
    """Until the suspicion is gone, since an inventory may have several inner circles."""
    pattern, code = source.data, suspicion.note.code
    note = remark("rows_left_out", f"Some rows of the data were dropped: {suspicion.remedy}.")
    while found := next((one for one in pattern.suspicions if one.note.code == code), None):
        pattern = _noted(pattern, found.rows, note)
    return source.after(ROWS_STEP.format(code=code, pattern=_noted_code("[found.rows]", note)), pattern)


def _in_its_window(source: Source, suspicion: Suspicion) -> Source:
    assert suspicion.window is not None
    source = in_window(source, suspicion.window)
    if suspicion.note.code != "empty_ground":
        return source
    return source.after(f"$data = {_noted_code('', TRIMMED)}", _noted(source.data, slice(None), TRIMMED))


def _noted(pattern: core.PointPattern, rows: Any, note: Note) -> core.PointPattern:
    notes = dict.fromkeys([*pattern.given_notes, note])
    return core.PointPattern(
        pattern.xy[rows], pattern.window, pattern.marks[rows], unit=pattern.unit, crs=pattern.crs, notes=notes
    )


def _noted_code(rows: str, note: Note) -> str:
    notes = f"dict.fromkeys([*$data.given_notes, core.Note({str(note)!r}, {note.code!r}, {note.weight!r})])"
    return (
        f"core.PointPattern($data.xy{rows}, $data.window, $data.marks{rows}, unit=$data.unit, crs=$data.crs, "
        f"notes={notes})"
    )
