"""Reads a file again at each choice, shows what was understood, and hands on the readings that work."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from ....core import InputError
from ....core.base.advice import speaking
from ....core.base.notes import doubts
from ....core.charts import Chart
from ....core.io.warning import showing_notes
from .. import markup
from ..browser import Upload
from ..describing import describe, life_of
from ..inputs.controls import button
from ..jobs.runner import explain
from ..session import Session
from ..state import Source
from ..voice import page_voice
from . import account
from .attempt import Attempt, Chosen, Field, Reader
from .view import ReadingView

# The name of the errand.
READING = "loading"
Accept = Callable[[Source, bool], Any]


class Loader:
    """``accept`` is given each reading that works, and told whether it is the first."""

    def __init__(self, session: Session, reader: Reader, files: Sequence[Path], accept: Accept) -> None:
        self.session, self.reader, self.accept = session, reader, accept
        self.name = ", ".join(file.name for file in files)
        self.choices: Chosen = {}
        self.attempt, self.problem, self.accepted = Attempt(), "", False
        self.view = ReadingView(session.guard, self._on_input)
        self.outcome, self.status = self.view.outcome, markup.label("", "", "vp-read")
        self._reset = button("Start again", session.guard(self._start_again), "Forget your choices about this file")

    def open(self) -> None:
        """The panel takes the place of the analyses once it has something of the file to show."""
        is_whole = self.accepted or self.attempt.preview is not None
        self.session.sheet.show(self.name, self.view.widget, tools=[self.status, self._reset], is_whole=is_whole)

    def read_now(self) -> None:
        """Read with no choices made, raising any problem. The panel opens for a stem map, or where there is a doubt."""
        attempt = Attempt()
        try:
            chart = self._read({}, attempt)
        except InputError as error:
            if not attempt.fields:
                raise
            raise InputError(f"{error} The explorer's review(path) opens the file with its controls.") from error
        with self.session.batch():
            self._finish(attempt, chart, "")
            if self.problem:
                raise InputError(self.problem)
            if attempt.columns or doubts(attempt.all_notes):
                self.open()

    def choose(self, **choices: Any) -> None:
        """Read the file under these choices, and hand it to the explorer if that works."""
        self.choices |= choices
        self.status.value = markup.text("Reading…")
        wanted, attempt = dict(self.choices), Attempt()

        def read(_: Any) -> tuple[Chart | None, str]:
            try:
                return self._read(wanted, attempt), ""
            except Exception as error:
                return None, explain(error)

        def finish(result: tuple[Chart | None, str]) -> None:
            is_new = not self.accepted
            self._finish(attempt, *result)
            if wanted and not self.problem:
                self.session.unsaved.note_choices()
            # Whoever shut the panel before the first reading came has not seen it.
            if is_new:
                self.open()

        self.session.in_background(READING, read, finish)

    def _read(self, choices: Chosen, attempt: Attempt) -> Chart | None:
        """Fill in the attempt, and give the map of its data."""
        with speaking(page_voice), showing_notes():
            self.reader(choices, attempt)
            # Some notes are worded when they are first asked for.
            attempt.notes = attempt.all_notes
        if attempt.chart is None and hasattr(attempt.data, "charts"):
            return next(iter(attempt.data.charts().values()))
        return attempt.chart

    def _finish(self, attempt: Attempt, chart: Chart | None, problem: str) -> None:
        if attempt.source is not None and not problem:
            try:
                self.accept(attempt.source, not self.accepted)
                self.accepted = True
            except InputError as error:
                problem = str(error)
        self.attempt, self.problem = attempt, problem
        self.view.show(attempt, chart, account.outcome(attempt, problem, self.accepted))
        self.status.value = ""
        if attempt.source is not None and not problem:
            data = attempt.source.data
            self.status.value = markup.text(f"Read: {attempt.description or describe(data)}{life_of(data)}.")

    def _on_input(self, entry: Field, value: Any) -> None:
        self.choose(**(entry.effect(value, self.choices) if entry.effect else {entry.name: value}))

    def _start_again(self) -> None:
        self.choices = {}
        self.choose()


def upload_button(
    session: Session, label: str, hint: str, reader: Callable[[list[Path]], Reader], accept: Accept
) -> Upload:
    """A button that reads further data through the loading panel."""

    def review(files: list[Path]) -> None:
        loader = Loader(session, reader(files), files, accept)
        loader.open()
        loader.choose()

    return Upload(label, review, session.guard, hint=hint)
