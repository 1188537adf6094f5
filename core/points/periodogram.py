"""The periodogram of a point pattern (Mugglestone & Renshaw 1996), freed of the window's own outline."""

from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, ClassVar

import numpy as np
from scipy import special

from ..base.arrays import Array, kernel
from ..base.notes import remark, with_doubts
from ..base.outlines import rings
from ..geometry.sampling import UniformSampler
from ..geometry.window import Window
from ..inference import ranks
from ..inference.findings import UNTESTABLE, Finding, cannot_be_tested, judged, withheld
from ..inference.montecarlo import MonteCarlo
from ..inference.polar import SECTORS, PolarGrid, wavenumber_band
from ..inference.spectrum import SpectrumResult
from ..types.pattern import PointPattern, RoundingOption, with_points
from .rounded import unrounded

HIGHEST_RING = 1000
HALVINGS, LEAST_PLANTS, FEW_FREQUENCIES = 4, 5, 12
# A second direction is named if it has this share of the power of the dominant one.
RIVAL_POWER = 2 / 3
_CHUNK = 2048


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class PointSpectrumResult(SpectrumResult):
    """A spectrum with ``p_value``, the test over all rings of the band that the pattern is random."""

    p_value: float
    _obstacle: str

    _RADIAL_BOUNDS: ClassVar[str] = "without structure"
    _TOWARD_RIVALS: ClassVar[str] = "about as much toward"

    @property
    def findings(self) -> tuple[Finding, ...]:
        """The test against randomness, then the dominant wavelength and direction."""
        question, nsim = "Is the spectrum that of a random pattern?", self.parameters["nsim"]
        is_exact = self.parameters["bounds"] == "chi-squared"
        test = judged(
            question,
            "csr",
            self.p_value,
            self.parameters["level"],
            nsim=None if is_exact else nsim,
            obstacle=self._obstacle,
        )
        if not self._obstacle:
            return test, *super().findings
        untestable = partial(withheld, reason=self._obstacle)
        return test, *(untestable(finding) for finding in super().findings)

    def summary(self) -> str:
        test = self.findings[0]
        if test.outcome == UNTESTABLE:
            return cannot_be_tested(test) if self._obstacle else f"{self._verdicts()} {cannot_be_tested(test)}"
        how = "departs from" if test.departs else "shows no departure from"
        return with_doubts(f"{self._verdicts()} The spectrum {how} complete randomness ({test.p_text}).", self.notes)


def _rival_directions(grid: PolarGrid, values: Array, wavelength: float, direction: float) -> tuple[float, ...]:
    """A planted grid repeats in two or three directions, and only chance makes one of them the strongest."""
    ring = np.abs(grid.cycles * wavelength / grid.side - 1) <= 1 / 8
    directions, power = grid.direction[ring], values[ring]

    def near(direction: float, degrees: float) -> Array:
        return np.abs((directions - direction + 90) % 180 - 90) <= degrees

    least = RIVAL_POWER * power[near(direction, 15)].sum()
    rivals, left = [], ~near(direction, 30)
    while left.any():
        strongest = directions[left][power[left].argmax()]
        if power[left & near(strongest, 15)].sum() <= least:
            break
        rivals.append(float(strongest))
        left &= ~near(strongest, 30)
    return tuple(rivals)


class _Transform:
    """I(k) = |Σ exp(−2πi k·x) − λ Ŵ(k)|² / n, indexed by [east >= 0, north]."""

    def __init__(self, window: Window, band: tuple[int, int]) -> None:
        self.sides, side = window.sides, float(window.sides.max())
        self.last = np.floor(band[1] * self.sides / side + 1e-6).astype(int)
        p, q = np.meshgrid(np.arange(self.last[0] + 1), np.arange(-self.last[1], self.last[1] + 1), indexing="ij")
        east, north = p * side / self.sides[0], q * side / self.sides[1]
        self.half = ((p > 0) | (q > 0)) & (np.hypot(east, north) <= band[1] + 1e-6)
        self.grid = PolarGrid(east[self.half], north[self.half], side, band)
        self.outline = _window_transform(window, p / self.sides[0], q / self.sides[1]) / window.area

    def __call__(self, xy: Array) -> Array:
        return np.abs(self.amplitudes(xy)) ** 2 / len(xy)

    def amplitudes(self, xy: Array) -> Array:
        sums = -len(xy) * self.outline
        for start in range(0, len(xy), _CHUNK):
            x, y = (np.ascontiguousarray(v) for v in (xy[start : start + _CHUNK] / self.sides).T)
            # Real products give all four sign combinations at half the cost of complex ones.
            (cc, cs), (sc, ss) = np.moveaxis(
                (_waves(x, self.last[0]) @ _waves(y, self.last[1]).T).reshape(2, -1, 2, self.last[1] + 1), 2, 1
            )
            sums = sums + np.hstack([(cc + ss - 1j * (sc - cs))[:, :0:-1], cc - ss - 1j * (sc + cs)])
        return sums

    def spectra(self, xy: Array) -> Array:
        values = self(xy)[self.half]
        return np.concatenate([self.grid.ring_means(values)[self.grid.rings], self.grid.sector_means(values)])


@lru_cache(maxsize=8)
def _transform(window: Window, band: tuple[int, int]) -> _Transform:
    """Kept, because the transform of an intricate outline costs more than that of the plants."""
    return _Transform(window, band)


def point_spectrum(
    pattern: PointPattern, wavenumbers: Any, rounding: RoundingOption, engine: MonteCarlo
) -> PointSpectrumResult:
    """With no simulations the bounds are χ², which hold in a rectangle only."""
    window = with_points(pattern, 2, "a periodogram").window
    finest = int(np.clip(np.ceil(1.5 * window.sides.max() * np.sqrt(pattern.density) - 1e-6), 16, 128))
    transform = _transform(window, wavenumber_band(wavenumbers, finest, HIGHEST_RING))
    pattern = unrounded(pattern, rounding, transform.grid.side / transform.grid.band[1], engine.seed)
    grid, plane = transform.grid, transform(pattern.local_xy)
    values, is_enough = plane[transform.half], len(pattern) >= LEAST_PLANTS
    east, north = (np.arange(-last, last + 1) / side for last, side in zip(transform.last, window.sides, strict=True))

    def conclude(simulated: Array) -> PointSpectrumResult:
        radial, angular = grid.tables(values, engine.level)
        sizes, notes, weight = grid.ring_sizes[grid.rings], pattern.notes, window.area / np.prod(window.sides)
        if len(simulated):
            bounds = ranks.envelopes(radial["value"].to_numpy(), simulated[:, :-SECTORS], engine.level)
            radial["lo"], radial["hi"], p_value = bounds.lo, bounds.hi, bounds.p_value
            angular["lo"], angular["hi"] = ranks.pointwise(simulated[:, -SECTORS:], engine.level)
            notes += bounds.notes
        elif window.is_rectangle:
            below = special.gammainc(sizes, sizes * radial["value"].to_numpy())
            p_value = 1 - (1 - 2 * np.minimum(below, 1 - below).min()) ** len(sizes)
            notes += (
                remark(
                    "rough_bounds", "With so few points the bounds from theory are rough. Simulated ones are better."
                ),
            ) * (len(pattern) < 30)
        else:
            radial[["lo", "hi"]] = angular[["lo", "hi"]] = p_value = np.nan
            notes += (
                remark("no_bounds", "There are no bounds: in a window that is not a rectangle they need simulations."),
            )
        # Where the window fills part of its frame, neighbouring frequencies repeat each other.
        # A ring of few frequencies, as in a belt, makes a summit by chance far more easily.
        summits = max(5, int(np.sum(weight * sizes < FEW_FREQUENCIES)))
        confirm = partial(_holds_throughout, transform, pattern.local_xy, engine.level)
        wavelength, direction = grid.dominant(values, engine.level, float(weight), summits=summits, confirm=confirm)
        bounds_from = "simulation" if len(simulated) else "chi-squared" if window.is_rectangle else None
        return PointSpectrumResult(
            table=radial,
            parameters={
                "wavenumbers": grid.band,
                "side": grid.side,
                "bounds": bounds_from,
                **engine.parameters,
                "nsim": len(simulated),
            },
            notes=notes,
            unit=pattern.unit,
            angular=angular,
            periodogram=np.vstack([plane[:0:-1, ::-1], plane]).T[::-1],
            frequencies=(east, north[::-1]),
            dominant_wavelength=wavelength,
            dominant_direction=direction,
            p_value=float(p_value),
            _rival_directions=()
            if wavelength is None or direction is None
            else _rival_directions(grid, values, wavelength, direction),
            _obstacle=""
            if is_enough
            else f"{len(pattern)} plants cannot show a pattern. It takes {LEAST_PLANTS} at the very least",
        )

    return engine.run(partial(_replicate, transform, UniformSampler(window), len(pattern)), conclude)


def _holds_throughout(transform: _Transform, xy: Array, level: float, weights: Array) -> bool:
    """Whether the parts of the plot agree on a direction. A few clumps that happen to be oblong do not.

    The weighted sum of the periodogram is a sum over the parts, so their spread gives its error.
    """
    if len(xy) < 2 * 2**HALVINGS:
        return False
    parts = [xy]
    for _ in range(HALVINGS):
        parts = [
            half for part in parts for half in np.array_split(part[part[:, np.ptp(part, axis=0).argmax()].argsort()], 2)
        ]
    amplitudes = np.array([transform.amplitudes(part)[transform.half] for part in parts])
    shares = (amplitudes @ (weights * amplitudes.sum(axis=0).conj())).real
    # The direction was chosen as the best of about six that can be told apart.
    least = special.stdtrit(len(parts) - 1, 1 - (1 - level) / 6)
    return bool(shares.mean() > least * shares.std(ddof=1) / np.sqrt(len(parts)))


def _replicate(transform: _Transform, sampler: UniformSampler, n: int, rng: np.random.Generator) -> Array:
    return transform.spectra(sampler.local(n, rng))


def _window_transform(window: Window, east: Array, north: Array) -> Array:
    """∫ exp(−2πi k·x) dx over the window, as a sum over its edges by the divergence theorem."""
    total = np.zeros(east.shape, dtype=complex)
    if not window.is_rectangle:
        for ring in rings(window.geometry):
            total += _edge_sums(ring - window.origin, east.ravel(), north.ravel()).reshape(east.shape)
    squared = east**2 + north**2
    return np.where(squared > 0, 1j * total / (2 * np.pi * np.where(squared > 0, squared, 1)), window.area)


@kernel
def _edge_sums(ring: Array, east: Array, north: Array) -> Array:
    sums = np.zeros(len(east), np.complex128)
    for f in range(len(east)):
        for e in range(len(ring) - 1):
            dx, dy = ring[e + 1, 0] - ring[e, 0], ring[e + 1, 1] - ring[e, 1]
            phase = -2 * np.pi * (east[f] * (ring[e, 0] + dx / 2) + north[f] * (ring[e, 1] + dy / 2))
            size = (east[f] * dy - north[f] * dx) * np.sinc(east[f] * dx + north[f] * dy)
            sums[f] += complex(size * np.cos(phase), size * np.sin(phase))
    return sums


@kernel
def _waves(position: Array, last: int) -> Array:
    """cos(2πk·position) for k = 0 … last in the first rows, then the sines."""
    waves = np.empty((2 * last + 2, len(position)))
    step_cos, step_sin = np.cos(2 * np.pi * position), np.sin(2 * np.pi * position)
    waves[0], waves[last + 1] = 1.0, 0.0
    for k in range(last):
        cos, sin, next_cos, next_sin = waves[k], waves[last + 1 + k], waves[k + 1], waves[last + 2 + k]
        for i in range(len(position)):
            next_cos[i] = cos[i] * step_cos[i] - sin[i] * step_sin[i]
            next_sin[i] = sin[i] * step_cos[i] + cos[i] * step_sin[i]
    return waves
