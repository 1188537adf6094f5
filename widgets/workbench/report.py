"""The Report button."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from ... import core

if TYPE_CHECKING:
    from .workbench import Workbench


def write_report(bench: "Workbench") -> None:
    pattern, state = bench.pattern, bench.state
    chosen = "" if state.species is None else f", {state.species}"
    if state.size_range is not None:
        chosen += ", {} from {:g} to {:g}".format(state.size_mark, *state.size_range)
    options = {"title": f"A first look at {state.source.title}{chosen}", "level": state.level, "seed": state.seed}
    cancel = ("Cancel", lambda: bench._errands.pop("report", None))

    def work(check: Callable[[], None]) -> bytes:
        def progress(update: core.Progress) -> None:
            with bench._lock:
                check()
                left = f", about {update.remaining:.0f} s left" if update.elapsed > 3 else ""
                bench._banner.say(f"Writing the report: {update.done / update.total:.0%}{left}.", offer=cancel)

        return core.first_look(pattern, **options, progress=progress).html().encode()

    def finish(page: bytes) -> None:
        bench._banner.say("The report is among your downloads.")
        bench._download("report.html", page)

    bench._banner.say("Writing the report…", offer=cancel)
    bench._in_background("report", work, finish)
