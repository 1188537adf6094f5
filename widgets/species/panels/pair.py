"""One species around another, or the sizes of neighbours."""

from typing import Any

from .... import core
from ....core.base import checks
from ....core.points.envelopes.joining import SHORT_STEPS
from ....core.points.nulls.catalogue import NULLS
from ....core.points.summaries.summary import radii
from ...shell import markup
from ...shell.cards import layout
from ...shell.caveats import verdict_of
from ...shell.focus import doubts_of_subplot, said_of_subplot
from ...shell.inputs.controls import heading, hint, in_unit
from ...shell.inputs.null_scales import adapt_scales, chosen_scales, scale_controls
from ...shell.inputs.questions import accounts, null_control
from ...shell.jobs.recipe import Code, radii_to
from ...shell.jobs.task import Task, View, view_of
from ...shell.panel import Panel
from ...shell.plants import group_choices, numeric_marks
from ...shell.state import State, monte_carlo, setting
from ..plants import plants

SIZES = "sizes"
SIZES_QUESTION = "Given where plants stand, are sizes handed out among them at random?"
STATISTICS = ["L", "K", "g"]
DEFAULT_NULL = "independence"


class Pair(Panel):
    name, title, shape = "pair", "Two species", layout.WIDE
    lesson = "06-several-species"
    guide = (
        "L and K count the plants of the second species within the distance r of the first, and g those in a thin "
        "ring at r; “sizes” asks instead whether plants r apart are larger or smaller than average. A curve above the "
        "global envelope means more (or larger) neighbours than the null model gives, and one below it fewer (or "
        "smaller). Leaving the pointwise envelope at a few distances is no evidence. Species that favour the same "
        "ground go together without acting on each other.\n\n"
        "This panel tests one pair at a time. For an overview of which species grow together, set the Ordination of "
        "the Community tab to “species”: those that lie in one direction from the middle tend to share quadrats."
    )

    class Settings(State):
        first = setting(None, str, int, float)
        second = setting(None, str, int, float)
        statistic = setting("L")
        null = setting(DEFAULT_NULL)
        inhomogeneous = setting(False)
        cell = setting(None, float)
        smoothing = setting(None, float)
        pair_reach = setting(1.0, check=checks.positive)
        size_mark = setting(None, str)

    def job(self, task: Task) -> View:
        state, pattern = task.state, plants(task)
        r: Code | None = radii_to(state.pair_reach)
        if state.statistic == SIZES:

            def sizes(result: Any) -> View:
                said = said_of_subplot(state, verdict_of(result))
                return view_of(result, caption=[said], title="Sizes of neighbours", background=doubts_of_subplot(state))

            arguments = pattern, state.size_mark, r
            return task.filling_in("sizes", core.mark_correlation, sizes, *arguments, **monte_carlo(state))
        if "species" in pattern.marks and None in (state.first, state.second):
            raise core.InputError("Choose two species, under “Around” and “Count”.")
        options = {
            "statistic": state.statistic,
            "null": state.null,
            "species": (state.first, state.second),
            "inhomogeneous": state.inhomogeneous,
            **chosen_scales(state, cell=_has_cells(state), smoothing=_smooths(state)),
            **monte_carlo(state),
        }

        def view(test: core.EnvelopeResult) -> View:
            said = said_of_subplot(state, test.verdict(), f"{state.second} around {state.first}")
            return view_of(test, caption=[said], notes=[*test.notes, *doubts_of_subplot(state)])

        if state.null in NULLS and NULLS[state.null].keeps_local_counts:
            # Such a null model tells nothing at long range, so the reach can only shorten its own radii.
            own = task.aside(core.envelope, pattern, None, **options | {"nsim": 0}).table["r"].iloc[-1]
            r = None if own <= state.pair_reach else radii_to(state.pair_reach, SHORT_STEPS)
        return task.filling_in("test", core.envelope, view, pattern, r, **options)

    def controls(self) -> list[Any]:
        self._about_sizes = hint(f"{SIZES_QUESTION} They are tested against random labelling.")
        return [
            heading("A pair of species"),
            self.make.search("first", "Around", "The species at the centre", unset="type a species"),
            self.make.search("second", "Count", "The species that is counted around it", unset="type a species"),
            null_control(self.make, "null", accounts([DEFAULT_NULL, *NULLS])),
            self._about_sizes,
            self.make.checkbox(
                "inhomogeneous", "Allow for uneven density", "Weights each plant by the smoothed density around it"
            ),
            *scale_controls(self.make),
            self.make.slider("pair_reach", "Up to", positive=True, hint="The greatest distance that is tested"),
        ]

    def options(self) -> list[Any]:
        return [
            self.make.dropdown(
                "size_mark", "Size", hint="The column that the view “sizes” compares, and that sizes the map's dots"
            )
        ]

    def tools(self) -> list[Any]:
        return [self.make.tabs("statistic", STATISTICS)]

    def adapt(self, pattern: core.PointPattern, fresh: bool) -> None:
        state, make, sizes = self.state, self.make, numeric_marks(pattern)
        names = group_choices(pattern, "species" if "species" in pattern.marks else None)
        commonest = iter(names.values())
        state.first, state.second = next(commonest, None), next(commonest, None)
        state.size_mark = next(iter(sizes), None)
        statistics = [*STATISTICS, SIZES] if sizes else STATISTICS
        state.statistic = "L" if names or not sizes else SIZES
        if state.null == "toroidal_shift" and not pattern.window.is_rectangle:
            state.null = DEFAULT_NULL
        reach = float(radii(pattern)[-1] if len(pattern) else pattern.window.sides.min() / 5)
        adapt_scales(make, state, pattern, fresh)
        make["first"].offer(names)
        make["second"].offer(names)
        make["size_mark"].offer(sizes)
        make["statistic"].offer(statistics)
        make["pair_reach"].span(0.1 * reach, 2 * reach, label=in_unit("Up to", pattern.unit))
        state.pair_reach = reach

    def follow(self, changed: set[str]) -> None:
        state, of_sizes = self.state, self.state.statistic == SIZES
        markup.set_visible(self._about_sizes, of_sizes)
        self.make.show_only(
            null=not of_sizes,
            cell=_has_cells(state) and not of_sizes,
            smoothing=_smooths(state) and not of_sizes,
            size_mark=state.size_mark,
        )


def _smooths(state: Any) -> bool:
    return bool(state.inhomogeneous or (state.null in NULLS and NULLS[state.null].uses_smoothing))


def _has_cells(state: Any) -> bool:
    return state.null in NULLS and NULLS[state.null].uses_cell
