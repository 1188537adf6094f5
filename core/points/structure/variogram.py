"""The mark variogram: how much the marks of two plants differ, by their distance."""

from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...base import checks
from ...base.arrays import Array, ratio
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark
from ...base.words import count
from ...inference.curves import Direction
from ...inference.montecarlo import MonteCarlo, ProgressOption
from ...types.pattern import PointPattern, numeric_mark
from ..envelopes.joining import Joined
from ..envelopes.result import EnvelopeResult
from ..nulls.labelling import RandomLabelling
from ..summaries.estimator import Sample
from ..summaries.second_order import PairCorrelation, PairMeasure
from ..summaries.subjects import Draw, Subjects, subjects
from ..summaries.summary import Design, Measure, radii
from .sizes import without_codes

# Under this g, the pairs at the very rim of the kernel weigh no more than round-off does.
NO_PAIRS = 1e-7


class MarkVariogram(PairCorrelation):
    name, title = "variogram", "Mark variogram"
    corrections = ("isotropic", "translation", "none")
    has_scale = False

    def __init__(self, mark: str, variance: float) -> None:
        self.mark, self.variance = mark, variance

    def label(self, unit: str) -> str:
        return f"½ (difference in {self.mark})²"

    def under_randomness(self, r: Array, density: float) -> Array:
        return np.full(len(r), self.variance)

    def measure(self, design: Design) -> Measure:
        return VariogramMeasure(self, design)


class VariogramMeasure(PairMeasure):
    """½(a − b)² is ½a² + ½b² − ab, and the pair kernels sum each such product."""

    def __init__(self, summary: MarkVariogram, design: Design) -> None:
        super().__init__(summary, design)
        assert design.plants.sizes is not None
        self.variance = summary.variance
        # The kernels take positive factors. A shift changes no difference, and the scale is put back.
        self.marks = 1 + (design.plants.sizes - design.plants.sizes.min()) / np.sqrt(self.variance or 1)
        unmarked = self.estimator(Sample(design.plants.positions)).g
        self.pairs = np.where(unmarked > NO_PAIRS, unmarked, 0) * len(self.marks) ** 2

    def __call__(self, draw: Draw) -> Array:
        xy, marks, ones = draw.xy, self.marks, np.ones(len(self.marks))
        squares = self._sum(Sample(xy, marks**2, ones)) + self._sum(Sample(xy, ones, marks**2))
        share = ratio(squares / 2 - self._sum(Sample(xy, marks, marks)), self.pairs)
        # Where a few pairs give equal curves, round-off must not rank them.
        return np.maximum(share.round(8), 0) * self.variance

    def observe(self, draw: Draw) -> tuple[Array, tuple[Note, ...]]:
        _, notes = super().observe(Draw(replace(draw.plants, sizes=None), draw.xy))
        if not self.pairs.all():
            notes += (remark("no_pairs", "The variogram is undefined at distances that no pair of plants comes near."),)
        return self(draw), notes

    def _sum(self, sample: Sample) -> Array:
        return self.estimator(sample).g * sample.pairs(unbiased=False)


class DealtMarks(RandomLabelling):
    question = "Do two plants some distance apart differ in their marks as much as any two do?"

    def __init__(self, mark: str) -> None:
        self.mark = mark

    def directions(self, design: Design) -> tuple[Direction, Direction]:
        less, more = (
            Direction(f"{side} alike", f"plants are {side} alike in {self.mark}") for side in ("less", "more")
        )
        return less, more

    def notes(self, design: Design, more: bool, fewer: bool) -> tuple[Note, ...]:
        text = (
            "Plants are alike wherever they share an age, a species or a soil, whether or not they act on each other."
        )
        return (remark("alike_by_patches", text),) if fewer else ()


def mark_variogram(
    pattern: PointPattern,
    mark: str,
    r: ArrayLike | None = None,
    *,
    bandwidth: float | None = None,
    species: Any = None,
    nsim: int | None = None,
    level: float = 0.95,
    correction: str = "isotropic",
    seed: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> EnvelopeResult:
    """Half the mean squared difference between the marks of two plants r apart, against random labelling.

    At random it is the variance of the marks. Below that, plants at this distance are "more alike" than any two, as in
    patches of one age. Above it they are "less alike", as where small trees stand under large ones.

    Parameters
    ----------
    pattern : PointPattern
        Two plants or more.
    mark : str
        A column of numbers, which may be zero or negative. Plants without one, or with a code such as −999 that is far
        from all other values, are left out with a note.
    r : array_like, optional
        Increasing distances, in the pattern's unit. By default about 50, up to a quarter of the plot's width.
    bandwidth : float, optional
        The half-width of the Epanechnikov kernel, in the pattern's unit. By default 0.15/√density.
    species : str, optional
        One species. By default all plants.
    nsim : int, optional
        The number of permutations. With 0 there is only the observed curve.
        By default 199, or more where the level needs them.
    level : float, default 0.95
        The confidence level; a test rejects at 1 − level.
    correction : {"isotropic", "translation", "none"}, default "isotropic"
        The edge correction, which weights each pair.
    seed : int, optional
        Fixes the random numbers. By default a fresh one is drawn, and kept in ``parameters``.
    executor : concurrent.futures.Executor, optional
        Where the work runs. By default in a thread for each core.
    progress : bool or callable, optional
        True shows a bar in a terminal or notebook. A function is given a :class:`Progress` after each batch.

    Returns
    -------
    EnvelopeResult
        Its table has the columns r, observed, expected, lo, hi, global_lo and global_hi, in the square of the mark's
        unit.

    Examples
    --------
    >>> core.mark_variogram(data.load("longleaf"), "dbh", [2, 4, 6], nsim=99, seed=1).findings[0].direction
    'more alike'
    """
    plants, notes = _marked(pattern, mark, species)
    design = Design(
        pattern=pattern, window=pattern.window, plants=plants, r=radii(pattern, r), correction=correction,
        unbiased=False, bandwidth=bandwidth,
    )  # fmt: skip
    assert plants.sizes is not None
    variance = float(np.var(plants.sizes - plants.sizes[0], ddof=1))
    summary, model = MarkVariogram(mark, variance), DealtMarks(mark)
    parameters = {"statistic": summary.name, "null": model.name, "mark": mark, "species": species}
    engine = MonteCarlo.checked(nsim, level, seed, executor, progress, least=0)
    return Joined(summary, model, design, notes).run(engine, parameters)


def _marked(pattern: PointPattern, mark: str, species: Any) -> tuple[Subjects, tuple[Note, ...]]:
    plants, _ = subjects(pattern, species)
    if plants.is_cross:
        raise InputError(f"species is {species!r}, but the mark variogram takes one species or all.")
    values, notes = without_codes(numeric_mark(pattern, mark), mark)
    known = plants.involved & np.isfinite(values)
    if known.sum() < 2:
        raise InputError(
            f"Only {count(known.sum(), 'plant')} here with a {mark}, but it takes two. Choose another mark."
        )
    if missing := int(np.sum(plants.involved & ~known)):
        notes += (remark("mark_missing", f"Left out, with no {mark}: {count(missing, 'plant')}."),)
    sizes = checks.all_bounded(f"The mark {mark!r}", values[known])
    if not np.ptp(sizes):
        notes += (doubt("one_value", f"Every plant has the same {mark}, so no distance can show anything."),)
    return replace(plants, is_centre=known, is_neighbour=known, sizes=sizes), notes
