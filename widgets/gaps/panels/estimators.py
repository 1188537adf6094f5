"""The pair correlation of the objects, by three estimators that share their settings."""

from typing import Any, ClassVar

import numpy as np

from .... import core
from ....core.base import checks
from ....core.base.words import round_number
from ....core.charts import PALETTE
from ....core.objects.pcf import WIDEST_STOYAN
from ...shell.caveats import verdict_of
from ...shell.inputs.controls import heading, hint, in_unit
from ...shell.jobs.recipe import radii_to
from ...shell.jobs.task import Task, View, simulating
from ...shell.state import State, monte_carlo, setting
from ...shell.tab_controls import TabControls
from ..objects import objects
from ..tabs import LOWER, SPACING, GapPanel

ABOUT_THE_CURVES = (
    "Above 1, gaps or patches lie that far apart more often than by chance. Where the three curves disagree, go by "
    "“Between outlines”: the other two mix size with spacing (Nuske et al. 2009)."
)


class PairCorrelation(TabControls):
    tabs = (SPACING,)

    class Settings(State):
        stoyan = setting(0.15)
        reach = setting(1.0, check=checks.positive)
        hold_cut = setting(True)

    def group(self) -> list[Any]:
        about_bandwidth = "How widely the curves are smoothed, as a share of the mean spacing of the gaps or patches"
        return [
            heading("Pair correlation"),
            self.make.slider("stoyan", "Smoothing", 0.05, WIDEST_STOYAN, 0.01, hint=about_bandwidth),
            self.make.slider("reach", "Up to", positive=True, hint="The greatest distance that is tested"),
            hint(ABOUT_THE_CURVES),
        ]

    def options(self) -> list[Any]:
        about = "Those that the edge cuts stay where they are in the simulations. Untick only to repeat older results"
        return [self.make.checkbox("hold_cut", "Hold cut ones in place", about)]

    def restore(self, study: core.Study) -> None:
        """A study from before cut objects were held keeps its numbers."""
        if "stoyan" in study.settings and "hold_cut" not in study.settings:
            self.state.hold_cut = False

    def adapt(self, source: Any, fresh: bool) -> None:
        reach = round_number(source.window.sides.min() / 4)
        if isinstance(source, core.PolygonPattern):
            reach = min(reach, round_number(3 * np.sqrt(source.window.area / max(len(source), 1))))
        self.make["reach"].span(reach / 10, 2 * reach, label=in_unit("Up to", source.unit))
        self.state.reach = reach


class Estimator(GapPanel):
    """Its name is the ``method`` of :func:`core.polygon_pcf`. ``standing`` says how far to trust its verdict."""

    colour: ClassVar[str]
    standing: ClassVar[str]
    tab, shape = SPACING, LOWER

    def job(self, task: Task) -> View:
        state, found = task.state, objects(task)
        r, options = radii_to(state.reach), {"method": self.name, "hold_cut": state.hold_cut, **monte_carlo(state)}

        def view(result: core.PolygonPcfResult, said: str) -> View:
            own_notes = [note for note in result.notes if note not in found.notes]
            return View([result.charts(self.colour)["pcf"]], [said, self.standing], result, own_notes)

        if task.known(core.polygon_pcf, found, r, **options) is None:
            task.settle()
        progress = task.progress(lambda so_far: view(so_far, simulating(so_far, state.nsim)))
        simulated = task.call("simulated", core.polygon_pcf, found, r, **options, progress=progress)
        # The bandwidth is read only now, so that moving it does not restart the simulations.
        smoothed = task.call("pcf", simulated.smoothed, state.stoyan)
        return view(smoothed, verdict_of(smoothed))


class ByCentroids(Estimator):
    name, title, colour = "centroid", "Between centres", PALETTE[1]
    standing = "For comparison only: large shapes keep their centres apart, which can pass for regular spacing."
    guide = (
        "Each gap (or patch) is shrunk to its centre of gravity, and g(r) compares the pairs of centres r apart with "
        "those of random points. Above 1 there are more pairs at that distance than by chance, and below 1 fewer; "
        "only a curve that leaves the global envelope counts as evidence. Large gaps cannot have close centres, so a "
        "dip at short distances may show only their size."
    )


class ByGridCells(Estimator):
    name, title, colour = "grid", "Between grid cells", PALETTE[2]
    standing = "For comparison only: it mixes size with spacing, and large shapes weigh most."
    guide = (
        "Each gap (or patch) is cut into small square cells, and g(r) compares the pairs of cells r apart with those "
        "of randomly placed gaps. Above 1 there are more pairs at that distance than by chance, and below 1 fewer; "
        "only a curve that leaves the global envelope counts as evidence. Cells of one gap are paired too, and large "
        "gaps weigh most, so the curve mixes size with spacing."
    )


class ByOutlines(Estimator):
    name, title, colour = "polygon", "Between outlines", PALETTE[0]
    standing = "The estimator to trust, since it allows for size and shape (Nuske et al. 2009)."
    guide = (
        "Distances are measured from edge to edge, and g(r) compares the pairs of gaps r apart with those of the same "
        "gaps placed at random. Above 1 there are more pairs at that distance than by chance, and below 1 fewer; only "
        "a curve that leaves the global envelope counts as evidence. This is the one to report, since it does not "
        "mistake the gaps' size for their spacing."
    )
