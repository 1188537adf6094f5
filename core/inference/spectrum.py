"""The result of a spectral analysis."""

import math
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

import numpy as np
import pandas as pd

from ..base.arrays import Array
from ..base.notes import with_doubts
from ..base.words import capitalised, figure, length, listing, percent, significant
from ..charts import Chart, Curve
from .findings import DEPARTS, NO_EVIDENCE, UNTESTABLE, Finding
from .result import Result
from .spectrum_charts import RadialView, angular_chart, plane_chart

# How the crests lie when the wave travels toward 0°, 45°, 90° and 135°.
CRESTS = ("east–west", "north-west to south-east", "north–south", "south-west to north-east")
LATTICES = {2: ("two", "square"), 3: ("three", "hexagonal")}
# The directions of a lattice lie evenly, to within so many degrees.
LATTICE_SKEW = 10


class Evidence(NamedTuple):
    """What a verdict rests on. ``obstacle`` says why the frame could not have shown what was sought, if so.

    ``guess`` is the wavelength that the pattern would then have, if it does repeat.
    """

    p_value: float = math.nan
    obstacle: str = ""
    guess: float | None = None


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SpectrumResult(Result):
    """A periodogram with its radial and angular spectra, both of which are about 1 without structure.

    Directions are those in which the wave travels, in degrees clockwise from north: bands that run east–west have
    direction 0.

    Attributes
    ----------
    table : pandas.DataFrame
        The radial spectrum, a row for each ring: ``wavenumber`` (cycles over the longer side), ``wavelength``,
        ``value``, and the pointwise bounds ``lo`` and ``hi`` without structure. :func:`mean_spectrum` adds ``se``.
    angular : pandas.DataFrame
        The angular spectrum, a row for each sector of 10°: ``direction``, then the columns from ``value`` on. An
        image's edges add to ``value`` at 0° and 90°. So it also has ``contrast``, which the chart shows: the power
        over that of all waves of the same length, with the edges faded. ``contrast_lo`` and ``contrast_hi`` are its
        pointwise bounds without direction.
    periodogram : numpy.ndarray
        The power at each frequency, with north at the top and zero frequency in the middle.
    frequencies : tuple of numpy.ndarray
        The cycles per unit of length of the periodogram's columns (east) and rows (north).
    dominant_wavelength : float or None
        The wavelength that stands clear of the longer ones, in ``unit``. None if there is none.
    wavelength_interval : (float, float) or None
        Its confidence interval, for an image.
    dominant_direction : float or None
        The direction in which the pattern varies most, from 0 to 180°. None if there is none.
    dominant_directions : tuple of float
        That direction, then its rivals: one in all for bands, two for a square lattice and three for hexagons.
    regularity : float or None
        An image's index of regularity: the height of the spectral density's peak over its wavelength (Kästner et
        al. 2024). It has no unit, and is about the number of wavelengths over which the pattern keeps in step. None
        without a dominant wavelength.
    regularity_interval : (float, float) or None
        Its confidence interval. The upper end is infinite where the frame is too small to show how regular the
        pattern is. Then take a larger frame before comparing sites.
    findings : tuple of Finding
        Whether a wavelength dominates ("periodic", with its interval as the range), then whether a direction does
        ("anisotropic"). For an image each has a p-value that allows for the search, and is "untestable" where the
        frame is too small to tell. The summary may then give an untested guess at the wavelength.

    Examples
    --------
    >>> x = np.arange(64)
    >>> waves = core.spectrum(core.Image(np.tile(np.sin(2 * np.pi * x / 8), (64, 1)), 1.0, unit="m"))
    >>> round(waves.dominant_wavelength, 1), round(waves.dominant_direction)
    (8.0, 90)
    >>> [finding.direction for finding in waves.findings]
    ['periodic', 'anisotropic']
    """

    angular: pd.DataFrame
    periodogram: Array
    frequencies: tuple[Array, Array]
    dominant_wavelength: float | None
    dominant_direction: float | None
    wavelength_interval: tuple[float, float] | None = None
    regularity: float | None = None
    regularity_interval: tuple[float, float] | None = None
    _rival_directions: tuple[float, ...] = ()
    _for_wavelength: Evidence = field(default_factory=Evidence)
    _for_direction: Evidence = field(default_factory=Evidence)
    _judged_curve: Curve | None = None

    _RADIAL_BOUNDS: ClassVar[str] = "white noise"
    _TOWARD_RIVALS: ClassVar[str] = "toward"

    @property
    def dominant_directions(self) -> tuple[float, ...]:
        """Every direction that dominates, the strongest first."""
        return () if self.dominant_direction is None else (self.dominant_direction, *self._rival_directions)

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Whether a wavelength dominates, and whether a direction does."""
        return self._wavelength_finding(), self._direction_finding()

    def summary(self) -> str:
        """The dominant wavelength and directions, the regularity, and any doubt about them."""
        return with_doubts(self._verdicts(), self.notes)

    def wavelength_summary(self) -> str:
        """The dominant wavelength as a sentence of its own."""
        return f"{capitalised(self._wavelength_words())}."

    def direction_summary(self) -> str:
        """The dominant directions as a sentence of their own."""
        return f"{capitalised(self._direction_words())}."

    def regularity_summary(self) -> str:
        """The index of regularity as a sentence of its own. It is empty where there is no index."""
        if self.regularity is None or self.regularity_interval is None:
            return ""
        low, high = self.regularity_interval
        if math.isinf(high):
            return f"Regularity at least {figure(low, 2)}: it takes more wavelengths across to measure it."
        return f"Regularity {figure(self.regularity, 2)} ({figure(low, 2)}–{figure(high, 2)})."

    def charts(self) -> dict[str, Chart]:
        """The charts "radial", "angular" and "periodogram"."""
        side = self.parameters["side"]
        radial = RadialView(
            self.table, side, self.unit, self.dominant_wavelength, self.wavelength_interval, self._judged_curve
        )
        return {
            "radial": radial.chart(self._RADIAL_BOUNDS),
            "angular": angular_chart(self.angular, self.dominant_directions),
            "periodogram": plane_chart(self.periodogram, self.frequencies, (radial.reach + 0.25) / side, self.unit),
        }

    def _verdicts(self) -> str:
        if self._wavelength_finding().outcome == UNTESTABLE:
            return f"{self.wavelength_summary()} {self.direction_summary()}"
        both = f"{capitalised(self._wavelength_words())}; {self._direction_words()}."
        return f"{both} {self.regularity_summary()}".rstrip()

    def _wavelength_finding(self) -> Finding:
        wavelength = self.dominant_wavelength
        ranges = () if wavelength is None else (self.wavelength_interval or (wavelength, wavelength),)
        found = "periodic" if ranges else None
        return _finding("Does one wavelength dominate?", "aperiodic", found, self._for_wavelength, ranges)

    def _direction_finding(self) -> Finding:
        found = "anisotropic" if self.dominant_directions else None
        return _finding("Does one direction dominate?", "isotropic", found, self._for_direction)

    def _wavelength_words(self) -> str:
        if self.dominant_wavelength is None:
            finding, guess = self._wavelength_finding(), self._for_wavelength.guess
            words = _none_words("wavelength", finding)
            if guess is None:
                return words
            about = length(significant(guess, 2), self.unit)
            return f"{words}. If the pattern does repeat, an untested guess at its wavelength is {about}"
        words = f"dominant wavelength {length(self.dominant_wavelength, self.unit)}"
        if self.wavelength_interval is None:
            return words
        low, high = self.wavelength_interval
        return f"{words} ({percent(self.parameters['level'])} interval {figure(low)}–{length(high, self.unit)})"

    def _direction_words(self) -> str:
        directions = self.dominant_directions
        if not directions:
            return _none_words("direction", self._direction_finding())
        degrees = listing(f"{degree}°" for degree in sorted(round(direction) % 180 for direction in directions))
        if len(directions) == 1:
            # Without a wavelength there need be no bands: shadows and streaks give a direction too.
            lying = "patches are drawn out" if self.dominant_wavelength is None else "crests run"
            return f"the pattern varies most toward {degrees} ({lying} {CRESTS[round(directions[0] / 45) % 4]})"
        number, lattice = LATTICES.get(len(directions), ("several", ""))
        gaps = np.diff(sorted(directions), append=min(directions) + 180)
        like = f", as a {lattice} lattice does" if lattice and np.abs(gaps - gaps.mean()).max() <= LATTICE_SKEW else ""
        return f"the pattern repeats in {number} directions, {self._TOWARD_RIVALS} {degrees}{like}"


def _finding(
    question: str, null: str, found: str | None, evidence: Evidence, ranges: tuple[tuple[float, float], ...] = ()
) -> Finding:
    reason = "" if found else evidence.obstacle
    return Finding(
        question=question,
        null=null,
        outcome=DEPARTS if found else UNTESTABLE if reason else NO_EVIDENCE,
        direction=found,
        ranges=ranges,
        p_value=evidence.p_value,
        reason=reason,
    )


def _none_words(what: str, finding: Finding) -> str:
    return (
        f"no dominant {what} can be shown or ruled out: {finding.reason}" if finding.reason else f"no dominant {what}"
    )
