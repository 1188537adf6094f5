"""A card with a chart and a caption, kept up to date by a job that runs in the background."""

import logging
import threading
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import ipywidgets

from ...core import Cancelled, InputError
from ...core.charts import Chart
from . import markup
from .controls import button
from .export import export_menu
from .live_chart import Listener, LiveChart
from .task import Task, TooLong, View

if TYPE_CHECKING:
    from .explorer import Explorer

Job = Callable[[Task], View]


class Panel(ipywidgets.VBox):
    """``decorate`` adds to a chart what needs no computing, such as a selection, and is told whether the chart is
    live or for export. ``on_view`` hears of each view.
    """

    _dom_classes: Sequence[str]

    def __init__(
        self,
        explorer: "Explorer",
        name: str,
        title: str,
        job: Job,
        *,
        tools: Sequence[Any] = (),
        listener: Listener | None = None,
        decorate: Callable[[Chart, bool], Chart] | None = None,
        on_view: Callable[[View], Any] | None = None,
        classes: Sequence[str] = (),
    ) -> None:
        self.explorer, self.name, self.title, self.job = explorer, name, title, job
        self.listener, self.decorate, self.on_view = listener, decorate, on_view
        self.view, self.problem = View(), ""
        self.task: Task | None = None
        self.is_current = self.is_complete = False
        self._worker: threading.Thread | None = None
        self._waiting, self._fraction = "", 0.0
        self.charts = [LiveChart(explorer._guard, listener)]
        self.grid = ipywidgets.Box(self.charts[:1], _dom_classes=["vp-charts"])
        self.caption, self.status = ipywidgets.HTML(), markup.label("", "", "vp-status")
        self.listing, self.shared_legend = markup.label("", "", "vp-listing"), ipywidgets.HTML()
        self.wait_text = markup.label("", "", "vp-grow")
        self.wait_button = button("Cancel", explorer._guard(self._cancel_or_resume))
        self.wait_row = markup.row(self.wait_text, self.wait_button, classes=["vp-wait"])
        bar = markup.row(markup.label(title, "vp-title", "vp-grow"), *tools, export_menu(self), classes=["vp-bar"])
        parts = [self.status, bar, self.grid, self.listing, self.shared_legend, self.caption, self.wait_row]
        super().__init__(parts, layout={"grid_area": name}, _dom_classes=["vp-panel", f"vp-{name}", *classes])
        self.paint()

    def depends_on(self, names: set[str]) -> bool:
        return self.task is None or not names.isdisjoint(self.task.read)

    def refresh(self, *, patient: bool = False) -> None:
        """Start the job again. At most one run waits behind the one that is stopping."""
        self.stop()
        self.task = Task(self.explorer.state, self.explorer._lock, self.explorer._memo, self, patient=patient)
        self.is_current = self.is_complete = False
        self._waiting, self._fraction = "", 0.0
        self._paint_status()
        if self._worker is None:
            self._worker = threading.Thread(target=self._work, name=f"vegpattern {self.name}", daemon=True)
            self._worker.start()

    def stop(self) -> None:
        if self.task is not None:
            self.task.stale.set()
            self.task.finished.set()

    def show_partial(self, view: View) -> None:
        self.view, self.problem, self.is_current = view, "", True
        if self.on_view:
            self.on_view(view)
        self.paint()

    def show_progress(self, fraction: float, seconds_left: float) -> None:
        self._fraction = fraction
        self._waiting = f"About {_duration(seconds_left)} left." if seconds_left > 3 or self._waiting else ""
        self._paint_status()

    def shown_charts(self, live: bool) -> list[Chart]:
        return [self.decorate(chart, live) if self.decorate else chart for chart in self.view.charts]

    def paint(self) -> None:
        if not self.explorer._can_paint:
            return
        charts = self.shown_charts(live=True)
        while len(self.charts) < len(charts):
            self.charts.append(LiveChart(self.explorer._guard, self.listener))
        for live, chart in zip(self.charts, charts, strict=False):
            live.show(chart, legend=len(charts) == 1 or not self.view.extras.get("legend"))
        across = len(charts) if len(charts) <= 4 else -(-len(charts) // (2 if len(charts) <= 8 else 3))
        self.grid.layout.grid_template_columns = f"repeat({max(across, 1)}, minmax(0, 1fr))"
        self.grid.children = self.charts[: len(charts)]
        self.shared_legend.value = markup.legend(self.view.extras.get("legend", ()) if len(charts) > 1 else ())
        self.listing.value = "" if self.view.listing is None else markup.table(self.view.listing)
        markup.set_visible(self.listing, self.view.listing is not None)
        markup.set_visible(self.grid, self.view.listing is None or bool(charts))
        own_notes = [note for note in dict.fromkeys(self.view.notes) if note not in self.explorer._data_notes]
        problem = markup.text(self.problem, "vp-caption vp-problem")
        self.caption.value = problem or markup.caption(self.view.caption, own_notes)
        self._paint_status()

    def _paint_status(self) -> None:
        if not self.explorer._can_paint:
            return
        running = self.task is not None and not self.task.finished.is_set()
        classes = [name for name in self._dom_classes if name not in ("vp-stale", "vp-busy")]
        self._dom_classes = classes + ["vp-stale"] * (not self.is_current) + ["vp-busy"] * running
        shown = running and self._fraction > 0
        self.status.value = f'<div class="vp-progress" style="width:{self._fraction:.0%}"></div>' if shown else ""
        self.wait_text.value = markup.text(self._waiting)
        self.wait_button.description = "Cancel" if running or not self._waiting else "Run it"
        markup.set_visible(self.wait_row, bool(self._waiting))

    def _work(self) -> None:
        while True:
            with self.explorer._lock:
                task = self.task
                if task is None or task.finished.is_set():
                    self._worker = None
                    return
            self._run(task)

    def _run(self, task: Task) -> None:
        try:
            view = self.job(task)
            with self.explorer._lock:
                task.check()
                task.finished.set()
                self.is_complete, self._waiting = True, ""
                self.show_partial(view)
        except TooLong as estimate:
            self._end(task, f"Not finished: this would take about {_duration(estimate.args[0])}.", "")
        except Cancelled:
            pass
        except Exception as error:
            self._end(task, "", explain(error))

    def _end(self, task: Task, waiting: str, problem: str) -> None:
        with self.explorer._lock:
            if not task.stale.is_set():
                task.finished.set()
                self._waiting, self.problem, self.is_complete = waiting, problem, False
                # The last good chart stays, dimmed, so that one bad setting does not blank the page.
                self.is_current &= not problem
                self.paint()

    def _cancel_or_resume(self) -> None:
        if self.task is not None and self.task.finished.is_set():
            self.refresh(patient=True)
        else:
            self.stop()
            self._waiting, self.view = "Cancelled before the end.", replace(self.view, caption=())
            self.paint()


def explain(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, MemoryError):
        return "There is not enough memory for these settings. Choose coarser ones, or a smaller part."
    logging.getLogger("vegpattern").error("Unexpected error", exc_info=error)
    return f"Unexpected error, which is a fault of vegpattern: {type(error).__name__}: {error}"


def _duration(seconds: float) -> str:
    return f"{seconds:.0f} s" if seconds < 90 else f"{seconds / 60:.0f} minutes"
