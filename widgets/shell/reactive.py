"""How a change of state reaches the panels: under one lock, in batches, with its errors shown."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import ipywidgets

from ... import core
from .browser import Page
from .panel import Panel, explain
from .recipe import Memo
from .sheet import Banner
from .task import Task


class Reactive(ipywidgets.VBox):
    """The half of an explorer that knows nothing of files or layout."""

    def _connect(self, state: Any) -> None:
        self._lock, self._memo, self.state = threading.RLock(), Memo(), state
        self._panels: dict[str, Panel] = {}
        self._changed: set[str] = set()
        self._errands: dict[str, threading.Thread] = {}
        self._batching, self._just_opened = 0, False
        self._page, self._banner = Page(), Banner(self._guard)

    def wait(self, timeout: float | None = None) -> bool:
        """Block until nothing is being computed, and say whether that happened in time."""
        deadline = time.perf_counter() + (1e9 if timeout is None else timeout)
        while time.perf_counter() < deadline:
            with self._lock:
                if not self._errands and all(p.task is None or p.task.finished.is_set() for p in self._panels.values()):
                    return True
            time.sleep(0.005)
        return False

    def _follow(self, changed: set[str]) -> None:
        """Bring controls, and settings that depend on others, in line with a change."""

    def _guard(self, callback: Callable[..., Any]) -> Callable[..., Any]:
        """A widget's callback that holds the lock and shows its errors, which would otherwise vanish."""

        def guarded(*args: Any) -> None:
            try:
                with self._batch():
                    callback(*args)
            except Exception as error:
                self._banner.say(explain(error), problem=True)

        return guarded

    @contextmanager
    def _batch(self) -> Iterator[None]:
        """Let the panels see several changes as one."""
        with self._lock:
            self._batching += 1
            try:
                yield
            finally:
                try:
                    if self._batching == 1:
                        self._dispatch()
                finally:
                    self._batching -= 1

    def _now(self) -> Task:
        """For running a quick job at once, in this thread."""
        return Task(self.state, self._lock, self._memo, None, patient=True)

    def _on_change(self, change: Any) -> None:
        with self._batch():
            self._changed.add(change.name)

    def _dispatch(self) -> None:
        while self._changed and self.state.source is not None:
            changed, self._changed = self._changed, set()
            for panel in self._panels.values():
                if panel.depends_on(changed):
                    panel.refresh()
            self._follow(changed)
        if self._just_opened:
            self._page.unsaved = self._just_opened = False

    def _in_background(
        self, name: str, work: Callable[[Callable[[], None]], Any], finish: Callable[[Any], Any]
    ) -> None:
        """Run an errand such as reading a file. It is handed a check that raises once it has been replaced."""

        def check() -> None:
            if self._errands.get(name) is not thread:
                raise core.Cancelled

        def run() -> None:
            try:
                outcome = work(check)
            except Exception as error:
                outcome = error
            self._guard(deliver)(outcome)

        def deliver(outcome: Any) -> None:
            if self._errands.get(name) is thread:
                del self._errands[name]
                if isinstance(outcome, Exception):
                    raise outcome
                finish(outcome)

        thread = self._errands[name] = threading.Thread(target=run, daemon=True)
        thread.start()
