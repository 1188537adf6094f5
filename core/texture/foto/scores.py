"""Blocks with their scores on the axes of texture: what charts, calibration and change need of an ordination."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from ...base import checks
from ...base.arrays import Array
from ...base.errors import InputError
from ...base.words import listing
from ...inference.result import Result
from ...types.image import Image
from ..fourier.blocks import USABLE, Binning, Tiling
from .axes import Axes


@dataclass(frozen=True)
class BlockSpectra:
    """The blocks of all images, in order, with their spectra and the reason why some have none."""

    tilings: dict[Any, Tiling]
    places: pd.DataFrame
    spectra: Array
    reasons: Array


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class BlockScores(Result):
    """The part of :class:`FotoResult` that looks up scores, maps and pixels."""

    explained: Array
    spectra: pd.DataFrame
    correlations: pd.DataFrame
    left_out: pd.DataFrame
    _axes: Axes
    _shown: BlockSpectra

    @property
    def images(self) -> dict[Any, Image]:
        """The images that were ordinated, by their names in the column ``image``."""
        return {name: tiling.image for name, tiling in self._shown.tilings.items()}

    def atypical(self, level: float = 0.99) -> list[int]:
        """The blocks that lie far out on the first two axes, such as clouds and roads.

        Parameters
        ----------
        level : float, default 0.99
            They lie outside the ellipse that holds this share of a normal cloud.

        Returns
        -------
        list of int
            Their rows in the table, as :meth:`without` takes them.
        """
        variances = np.maximum(self._axes.eigenvalues[:2], 1e-12)
        squared = np.sum(self.table[["PC1", "PC2"]].to_numpy() ** 2 / variances, axis=1)
        return np.flatnonzero(squared > special.chdtri(2, 1 - checks.share("level", level))).tolist()

    def typical(self, directions: int = 8) -> pd.DataFrame:
        """In each direction of the plane of the first two axes, the block furthest from the origin.

        Parameters
        ----------
        directions : int, default 8
            How many equal sectors the plane is cut into.

        Returns
        -------
        pandas.DataFrame
            Their rows of the table, with the sector's ``angle`` in degrees from PC1 toward PC2.
        """
        x, y = self.table[["PC1", "PC2"]].to_numpy().T
        sector = np.rint(np.arctan2(y, x) / (2 * np.pi) * checks.whole("directions", directions)) % directions
        rows = pd.Series(np.hypot(x, y)).groupby(sector).idxmax()
        return self.table.loc[rows].assign(angle=360 * rows.index.to_numpy() / directions)

    def map(self, column: str = "PC1", image: Any = None) -> Image:
        """A column of the table as a raster.

        Parameters
        ----------
        column : str, default "PC1"
            An axis, or "class".
        image : optional
            The name of the image whose blocks are wanted. By default the first.

        Returns
        -------
        Image
            In that image's coordinates, with a pixel centred on each block. Blocks that were left out are missing.
        """
        return self.map_of(self.table[checks.option("column", column, list(self.table)[3:])], image)

    def map_of(self, values: ArrayLike, image: Any = None) -> Image:
        """Any values, one for each row of the table, as a raster like that of :meth:`map`.

        Parameters
        ----------
        values : array_like
            In the order of the table.
        image : optional
            The name of the image whose blocks are wanted. By default the first.

        Returns
        -------
        Image
        """
        given, name = checks.numbers("values", values), image_name(self, image)
        if given.shape != (len(self.table),):
            raise InputError(f"values has the shape {given.shape}, but needs one for each of {len(self.table):,} rows.")
        of_all = np.full(len(self._shown.reasons), np.nan)
        of_all[self._shown.reasons == USABLE] = given
        return self._shown.tilings[name].as_image(of_all[(self._shown.places["image"] == name).to_numpy()])

    def scores_at(self, places: pd.DataFrame) -> pd.DataFrame:
        """Score blocks centred on any places, such as field plots, on these axes.

        Parameters
        ----------
        places : pandas.DataFrame
            With the columns x and y, and image if the ordination has several images.

        Returns
        -------
        pandas.DataFrame
            The same rows, with a column for each axis. NaN where the block reaches beyond the image, has a missing
            pixel or is constant.
        """
        located = located_on(self, places, "places")
        spectra = np.array([self._spectrum_at(*row) for row in located.itertuples(index=False)])
        scores = self._axes.scores(spectra.reshape(len(located), len(self._axes.mean)))
        return pd.DataFrame(scores, located.index, self._axes.names)

    def block_image(self, row: int) -> Image:
        """The pixels of one block.

        Parameters
        ----------
        row : int
            Its row in the table, counted from 0.

        Returns
        -------
        Image
        """
        if checks.whole("row", row, 0) >= len(self.table):
            raise InputError(f"row is {row}, but the table has {len(self.table):,} rows, counted from 0.")
        name, x, y = (self.table[column].iloc[row] for column in ("image", "x", "y"))
        tiling = self._shown.tilings[name]
        half = tiling.length / 2
        return tiling.image.crop(x - half, y - half, x + half, y + half)

    def window_image(self, row: int) -> Image:
        """The older name of :meth:`block_image`.

        Parameters
        ----------
        row : int
            The block's row in the table, counted from 0.
        """
        return self.block_image(row)

    def _spectrum_at(self, image: Any, x: float, y: float) -> Array:
        tiling = self._shown.tilings[image_name(self, image)]
        binning = Binning.of(tiling.frequencies(self.parameters["wavenumbers"]), "ring")
        if (pixels := tiling.pixels_around(x, y)) is None:
            return np.full(len(binning.sizes), np.nan)
        return binning.spectra(binning.sums(pixels[None]))[0][0]


def image_name(scores: BlockScores, image: Any) -> Any:
    """The name if it is one of the images', or the first for None."""
    return next(iter(scores.images)) if image is None else checks.option("image", image, scores.images)


def with_columns(table: Any, name: str, *columns: Any) -> pd.DataFrame:
    """A user's table, which is called ``name``, if it has these columns."""
    checked = checks.instance(name, table, pd.DataFrame)
    for column in columns:
        if column not in list(checked):
            raise InputError(f"{name} has no column {column!r}. It has {listing(map(repr, checked), most=20)}.")
    return checked


def located_on(scores: BlockScores, places: pd.DataFrame, name: str, *further: str) -> pd.DataFrame:
    """The columns image, x and y of a user's table, which is called ``name`` and must also have the ``further``."""
    several = len(scores.images) > 1
    with_columns(places, name, "x", "y", *further, *(["image"] if several else []))
    located = pd.DataFrame({"image": places["image"] if several else image_name(scores, None)}, index=places.index)
    located[["x", "y"]] = checks.numbers("x and y", places[["x", "y"]])
    return located
