"""The analyses of a report, one after another under one seed and one progress bar."""

import time
from collections.abc import Callable
from typing import Any

from ..base.errors import InputError
from ..base.notes import Note, remark
from ..inference.montecarlo import MonteCarlo, Progress, derived_seed

STEPS = 1000


class Steps:
    """Gives each analysis a seed of its own and a share of one progress bar. The shares add up to ``total``."""

    def __init__(self, engine: MonteCarlo, report: Callable[[Progress], Any], total: float) -> None:
        self.engine, self.report, self.total, self.started = engine, report, total, time.perf_counter()
        self.done, self.said, self.calls = 0.0, 0.0, 0
        self.skipped: list[Note] = []

    def run(self, share: float, analysis: Any, *args: Any, **options: Any) -> Any:
        start, self.done, self.calls = self.done, self.done + share, self.calls + 1
        options = {"nsim": self.engine.nsim, "level": self.engine.level, "executor": self.engine.executor, **options}
        seed = derived_seed(self.engine.seed, self.calls)
        return analysis(*args, seed=seed, progress=lambda p: self.say(start + share * p.done / p.total), **options)

    def attempt(self, what: str, share: float, analysis: Any, *args: Any, **options: Any) -> Any:
        try:
            return self.run(share, analysis, *args, **options)
        except InputError as error:
            self.skipped.append(remark("not_run", f"Not run: {what}. {error}"))
            return None

    def say(self, done: float) -> None:
        # A test that is repeated in narrower cells starts its own count again.
        self.said = max(self.said, min(done / self.total, 1))
        self.report(Progress(int(self.said * STEPS), STEPS, time.perf_counter() - self.started))
