"""The result of screening an image for bands and hexagons: its shares, findings and maps."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...base import checks
from ...base.arrays import Array
from ...base.notes import with_doubts
from ...base.words import capitalised, count
from ...charts import Chart, Raster, map_chart
from ...inference import ranks
from ...inference.findings import NO_EVIDENCE, UNTESTABLE, Finding, cannot_be_tested, judged
from ...inference.result import Result
from ...types.image import Image
from ..fourier.blocks import Tiling
from .chance import excess_p
from .matching import SPIKES


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class TemplateResult(Result):
    """How well each position of a sliding block matches bands and hexagons.

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each usable block: its centre ``x`` and ``y``, and the best correlation of its angular spectrum with
        one spike (``bands``) and with three spikes 60° apart (``hexagons``).
    left_out : pandas.DataFrame
        ``x``, ``y`` and ``reason`` for the blocks that have missing pixels or are constant.
    findings : tuple of Finding
        Whether more positions match than chance would give. Their subjects, and their directions if they depart, are
        "bands" and "hexagons". The p-values are adjusted for the two tests, and allow for the overlap of the blocks.
        A share must exceed that of chance by a tenth of the positions.

    Examples
    --------
    >>> stripes = core.Image(np.tile(np.sin(2 * np.pi * np.arange(64) / 8), (64, 1)))
    >>> core.screen_templates(stripes, block=32).share()
    {'bands': 1.0, 'hexagons': 0.0}
    """

    left_out: pd.DataFrame
    _tiling: Tiling
    _usable: Array
    _simulated: pd.DataFrame
    _worth: float
    _too_coarse: bool

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Whether bands, and whether hexagons, match more often than in noise with the same radial spectrum."""
        matched = self._simulated > self.parameters["cutoff"]
        p_values = [excess_p(share, self._worth, matched[name].to_numpy()) for name, share in self.share().items()]
        return tuple(
            judged(
                f"Do more positions match {name} than by chance?",
                "isotropic",
                p_value,
                self.parameters["level"],
                direction=name,
                subject=name,
                obstacle=self._obstacle(p_value, matched[name].to_numpy()),
            )
            for name, p_value in zip(SPIKES, ranks.adjusted(p_values), strict=True)
        )

    def share(self, cutoff: float | None = None) -> dict[str, float]:
        """The share of the positions that match each template.

        Parameters
        ----------
        cutoff : float, optional
            The correlation that a match must exceed. By default that of the analysis.

        Returns
        -------
        dict
            From 0 to 1, for "bands" and "hexagons".
        """
        return self._shares(self.table, cutoff)

    def chance(self, cutoff: float | None = None) -> dict[str, float]:
        """The share that would match in noise with the image's radial spectrum and no direction.

        Parameters
        ----------
        cutoff : float, optional
            As for :meth:`share`.

        Returns
        -------
        dict
            From 0 to 1, for "bands" and "hexagons".
        """
        return self._shares(self._simulated, cutoff)

    def map(self, template: str) -> Image:
        """The correlations as a raster in the image's coordinates.

        Parameters
        ----------
        template : {"bands", "hexagons"}
            Which of the two.

        Returns
        -------
        Image
            A pixel centred on each block, missing where the block was left out.
        """
        values = np.full(len(self._usable), np.nan)
        values[self._usable] = self.table[checks.option("template", template, SPIKES)]
        return self._tiling.as_image(values)

    def summary(self) -> str:
        """The share of positions that match each template, the share expected by chance, and the verdict."""
        bands, hexagons = (f"{_rounded(self.share()[name])} match {name} ({self._by_chance(name)})" for name in SPIKES)
        shares = (
            f"Of {count(len(self.table), 'position')}, {bands} and {hexagons}, with a correlation above "
            f"{self.parameters['cutoff']:g}."
        )
        return with_doubts(f"{shares} {self._verdict()}", self.notes)

    def charts(self) -> dict[str, Chart]:
        """The maps "bands" and "hexagons", over the image."""
        return {name: self._map_chart(name) for name in SPIKES}

    def _map_chart(self, name: str) -> Chart:
        image, grid = self._tiling.image, self.map(name)
        label = f"correlation with {name}: {_rounded(self.share()[name])} match, {self._by_chance(name)}"
        layer = Raster(grid.values, grid.bounds, "scores", (0.2, 1), label, 0.75)
        return map_chart([image.backdrop, layer], image.bounds, self.unit)

    def _shares(self, correlations: pd.DataFrame, cutoff: float | None) -> dict[str, float]:
        cutoff = self.parameters["cutoff"] if cutoff is None else checks.finite("cutoff", cutoff)
        return {name: float((correlations[name] > cutoff).mean()) for name in SPIKES}

    def _by_chance(self, name: str) -> str:
        return f"{_rounded(self.chance()[name])} by chance"

    def _obstacle(self, p_value: float, matched: Array) -> str:
        level, least_p = self.parameters["level"], len(SPIKES) * excess_p(1.0, self._worth, matched)
        if self._too_coarse and ranks.rejects(p_value, level):
            return (
                "the image varies most over more than half a window, so what matches may be the edges of patches. "
                "Take a larger window"
            )
        if ranks.rejects(min(p_value, least_p), level):
            return ""
        return (
            f"the positions are worth about {count(round(self._worth), 'separate window')}, and chance could make "
            "them all match. Take a smaller window, a larger image or a higher cut-off"
        )

    def _verdict(self) -> str:
        findings = self.findings
        untestable = [one for one in findings if one.outcome == UNTESTABLE]
        if len(untestable) == len(findings):
            return cannot_be_tested(untestable[0])
        if all(one.outcome == NO_EVIDENCE for one in findings):
            return "Neither is clearly commoner than by chance."
        said = [f"{one.subject} are commoner than by chance ({one.p_text})." for one in findings if one.departs]
        said = said or [
            f"{one.subject} are not clearly commoner than by chance." for one in findings if one not in untestable
        ]
        said += [f"{one.subject} cannot be tested: {one.reason}." for one in untestable]
        return " ".join(map(capitalised, said))


def _rounded(share: float) -> str:
    """Whole percentages, since the simulations give no more."""
    return "under 1%" if 0 < share < 0.01 else "over 99%" if 0.99 < share < 1 else f"{share:.0%}"
