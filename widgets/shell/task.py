"""One run of a panel's job, in the background. A newer run makes it stale, and it then stops and shows nothing."""

import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from ...core import Cancelled, Progress
from ...core.charts import Chart
from .recipe import Memo, Recipe

PARTIAL_SECONDS = 0.35
ASK_ABOVE_SECONDS = 120
SETTLE_SECONDS = 0.08


@dataclass(frozen=True, eq=False)
class View:
    """What a panel shows. A line of the caption is text, or a colour, a name and text.

    ``table`` is for export where that is not ``result.table``; ``listing`` is a table shown in place of charts.
    """

    charts: Sequence[Chart] = ()
    caption: Sequence[str | tuple[str, str, str]] = ()
    result: Any = None
    notes: Sequence[str] = ()
    table: pd.DataFrame | None = None
    listing: pd.DataFrame | None = None
    extras: dict[str, Any] = field(default_factory=dict)


def view_of(result: Any, chart: str | None = None, **changes: Any) -> View:
    """The usual view: one of the result's charts, over its summary."""
    charts = result.charts()
    parts = {"charts": [charts[chart or next(iter(charts))]], "caption": [result.summary()], "notes": result.notes}
    return View(result=result, **(parts | changes))


class TooLong(Cancelled):
    """The work would take minutes, and the user has not asked for that."""


class _Reader:
    """The state as a job sees it. What it reads is what it depends on."""

    def __init__(self, state: Any, lock: threading.RLock, read: dict[str, Any]) -> None:
        self._state, self._lock, self._read = state, lock, read

    def __getattr__(self, name: str) -> Any:
        with self._lock:
            return self._read.setdefault(name, getattr(self._state, name))


class Task(Recipe):
    def __init__(self, state: Any, lock: threading.RLock, memo: Memo, panel: Any, *, patient: bool) -> None:
        super().__init__(memo, self._check)
        self.read: dict[str, Any] = {}
        self.state: Any = _Reader(state, lock, self.read)
        self.stale, self.finished = threading.Event(), threading.Event()
        self.patient = patient
        self._lock, self._panel = lock, panel
        self._reported = self._previewed = time.perf_counter()

    def show(self, view: View) -> None:
        """Show a first or partial view while the work goes on."""
        with self._lock:
            self._check()
            self._panel.show_partial(view)
        self._previewed = time.perf_counter()

    def settle(self) -> None:
        """Wait a moment before heavy work, so that a slider on the move has the processor to itself."""
        self.stale.wait(SETTLE_SECONDS)
        self._check()

    def progress(self, preview: Callable[[Any], View] | None = None, part: tuple[int, int] = (0, 1)) -> Any:
        """A callback for core. ``preview`` draws a partial result; ``part`` says which of how many runs this is."""

        def report(update: Progress) -> None:
            self._check()
            now, (index, parts) = time.perf_counter(), part
            if update.remaining > ASK_ABOVE_SECONDS and update.elapsed > 1 and not self.patient:
                raise TooLong(update.remaining)
            if now - self._reported > 0.1:
                self._reported = now
                with self._lock:
                    self._check()
                    self._panel.show_progress((index + update.done / update.total) / parts, update.remaining)
            if preview and update.done < update.total and now - self._previewed > PARTIAL_SECONDS:
                self.show(preview(update.partial()))

        return report

    def _check(self) -> None:
        if self.stale.is_set():
            raise Cancelled
