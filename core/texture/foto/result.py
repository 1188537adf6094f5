"""The result of a textural ordination, and the fit of its axes, which it can repeat with other choices."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...base import checks
from ...base.errors import InputError
from ...base.notes import Note
from ...base.words import count, length, percent
from ...charts import Chart
from ..fourier.blocks import EXCLUDED, USABLE, left_out_notes
from ..lazy_charts import LazyCharts
from . import foto_charts
from .axes import Axes
from .scores import BlockScores, BlockSpectra

MOST_TEXTURE_CLASSES = 250


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class FotoResult(LazyCharts, BlockScores):
    """The blocks of one or more images, ordinated by their texture. A higher PC1 is a finer texture.

    Its charts are "map", "plane", "circle", "explained" and "typical".

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each usable block: ``image``, its centre ``x`` and ``y``, its scores ``PC1`` to at most ``PC5``,
        and its ``class`` if classes were asked for.
    explained : numpy.ndarray
        Each axis's share of the variance, from 0 to 1.
    spectra : pandas.DataFrame
        The radial spectra: the rows of the table, and a column for each wavenumber.
    correlations : pandas.DataFrame
        The correlation of each wavenumber (rows) with each axis.
    left_out : pandas.DataFrame
        ``image``, ``x``, ``y`` and ``reason`` for the blocks that have no row in the table.
    images : dict
        The images, by name.

    Examples
    --------
    >>> texture = core.foto(data.load("canopy"), block=100)
    >>> texture.map("PC1").shape, texture.block_image(0).shape
    ((6, 8), (100, 100))
    >>> len(texture.without([0, 1]).table), texture.classified(3).table["class"].nunique()
    (46, 3)
    """

    _fitted: BlockSpectra
    _base_notes: tuple[Note, ...]

    def summary(self) -> str:
        """The number of blocks and the share of the first two axes, in a sentence."""
        return (
            f"In {count(len(self.table), 'window')} of {length(self.parameters['block'], self.unit)}, "
            "PC1 (coarse to fine) "
            f"holds {percent(self.explained[0])} of the variance of the spectra, and PC2 {percent(self.explained[1])}."
        )

    def classified(self, classes: int, *, seed: int = 0) -> "FotoResult":
        """Group the blocks into classes of texture, by k-means on the standardised spectra.

        Parameters
        ----------
        classes : int
            How many.
        seed : int, default 0
            Fixes the starts of k-means.

        Returns
        -------
        FotoResult
            With the column ``class``, numbered from 1, the coarsest.
        """
        parameters = self.parameters | {
            "classes": checks.whole("classes", classes, 1, MOST_TEXTURE_CLASSES),
            "seed": checks.seed(seed),
        }
        return ordinate(self._fitted, self._shown, parameters, self._base_notes, self.unit)

    def without(self, rows: ArrayLike) -> "FotoResult":
        """Fit the axes again without some blocks.

        Parameters
        ----------
        rows : array_like
            Rows of the table, by number or as a mask. A moving block takes with it the block that holds its centre.

        Returns
        -------
        FotoResult
            Those blocks are in its ``left_out``, as "excluded".
        """
        picked = np.zeros(len(self.table), dtype=bool)
        try:
            picked[np.asarray(rows) if np.size(rows) else []] = True
        except IndexError as error:
            raise InputError(f"rows must number or mask the {len(self.table):,} rows of the table: {error}.") from error
        reasons = self._shown.reasons.copy()
        reasons[np.flatnonzero(reasons == USABLE)[picked]] = EXCLUDED
        shown = replace(self._shown, reasons=reasons)
        blocks = shown if self._fitted is self._shown else _without_blocks_under(self._fitted, self.table[picked])
        parameters = self.parameters | {"excluded": int(np.sum(reasons == EXCLUDED))}
        return ordinate(blocks, shown, parameters, self._base_notes, self.unit)

    def _chart_makers(self) -> dict[str, Callable[[], Chart]]:
        return {
            "map": partial(foto_charts.score_map, self, "class" if "class" in self.table else "PC1"),
            "plane": partial(foto_charts.plane, self),
            "circle": partial(foto_charts.correlation_circle, self),
            "explained": partial(foto_charts.scree, self),
            "typical": partial(foto_charts.typical_blocks, self),
        }


def ordinate(
    blocks: BlockSpectra, shown: BlockSpectra, parameters: dict[str, Any], notes: tuple[Note, ...], unit: str
) -> FotoResult:
    """Fit the axes on the ``blocks`` that tile the images, and score those ``shown``, which may be moving ones."""
    fitted, usable = blocks.spectra[blocks.reasons == USABLE], shown.reasons == USABLE
    axes, spectra = Axes.fit(fitted), shown.spectra[usable]
    table = shown.places[usable].reset_index(drop=True)
    table[axes.names] = axes.scores(spectra)
    if parameters["classes"]:
        table["class"] = axes.classes(spectra, axes.class_centres(fitted, parameters["classes"], parameters["seed"]))
    rings = pd.RangeIndex(parameters["wavenumbers"][0], parameters["wavenumbers"][1] + 1, name="wavenumber")
    return FotoResult(
        table=table,
        parameters=parameters,
        notes=notes + left_out_notes(shown.reasons),
        unit=unit,
        explained=axes.eigenvalues / axes.eigenvalues.sum(),
        spectra=pd.DataFrame(spectra, columns=rings),
        correlations=pd.DataFrame(axes.vectors * np.sqrt(axes.eigenvalues[: len(axes.names)]), rings, axes.names),
        left_out=shown.places.assign(reason=shown.reasons)[~usable].reset_index(drop=True),
        _axes=axes,
        _fitted=blocks,
        _shown=shown,
        _base_notes=notes,
    )


def _without_blocks_under(blocks: BlockSpectra, moving: pd.DataFrame) -> BlockSpectra:
    """Exclude the blocks in which these moving ones have their centres."""
    reasons = blocks.reasons.copy()
    for name, own in moving.groupby("image"):
        tiling, first = blocks.tilings[name], int((blocks.places["image"] == name).argmax())
        row = (tiling.image.bounds[3] - own["y"]) // tiling.length
        column = (own["x"] - tiling.image.bounds[0]) // tiling.length
        inside = (row < tiling.shape[0]) & (column < tiling.shape[1])
        reasons[first + (row * tiling.shape[1] + column)[inside].to_numpy(dtype=int)] = EXCLUDED
    return replace(blocks, reasons=reasons)
