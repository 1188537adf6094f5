"""The fit that users call."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from ....base import checks
from ....base.arrays import Array
from ....base.errors import InputError
from ....base.words import count, significant
from ....types.image import Image
from ....types.pattern import PointPattern, with_points
from ....types.pixel_grids import Grid
from ..covariates.laying import Covariate, Laid, laid_together
from ..shifts.choosing import chosen_species
from ..shifts.maps import codes_as_numbers
from .cautions import cautions
from .cells import Cells
from .clustering import clustering_left
from .inference import Inference
from .regression import Fit, fitted
from .result import IntensityModel
from .terms import Pixels, terms_of
from .verdicts import findings_of

# Cells on the ground that the plants use, and at most in the box around the plot.
CELLS, MOST_CELLS = 4000, 60_000


def intensity_model(
    pattern: PointPattern,
    covariates: Mapping[str, Covariate],
    *,
    species: Any = None,
    squared: bool | str | Collection[str] = False,
    reference: Mapping[str, Any] | None = None,
    smoothing: float | None = None,
    level: float = 0.95,
) -> IntensityModel:
    """Fit the logarithm of the density to several maps at once, with errors that allow for clustering.

    The estimates are those of a Poisson regression on the pixels. Plants in a clump are not independent, so the errors
    are those under a Thomas process that is fitted to the inhomogeneous K. They are never below the Poisson errors.

    Parameters
    ----------
    pattern : PointPattern
        Two plants or more. Ground on which any map lacks a value is left out, with its plants and a note.
    covariates : dict
        The maps by name. Each is an Image of numbers or of classes, or a dict of windows by the names of classes.
    species : str or list of str, optional
        One species, or several together. By default all plants.
    squared : bool, str or list of str, default False
        The maps that also get a squared term, so that the density can peak at middling values. True is all the maps
        of numbers. The square is of the distance from a round value near the mean, which the term's name gives.
    reference : dict, optional
        By the name of a map of classes, the class that the others are compared with. By default it is the widest
        class that holds plants.
    smoothing : float, optional
        The standard deviation of the Gaussian kernel for ``residuals``, in the pattern's unit. By default a thirtieth
        of the root of the area, or 1.5 times the plants' mean spacing if that is more.
    level : float, default 0.95
        The confidence level; a test rejects at 1 − level.

    Returns
    -------
    IntensityModel
        Its table has the columns term, estimate, se, se_poisson, p, df, lo, hi, step, factor, factor_lo, factor_hi
        and covariate.

    Examples
    --------
    >>> bei = data.load("bei")
    >>> model = core.intensity_model(bei, {"elevation": data.load("bei_elevation"), "slope": data.load("bei_slope")})
    >>> model.table.estimate.round(2).tolist()
    [-8.57, 0.02, 5.85]

    Is there clustering left once the terrain is allowed for?

    >>> core.envelope(bei, [5, 10, 20], null=model, nsim=19, seed=1).findings[0].direction
    'clustered'

    References
    ----------
    Waagepetersen (2007).
    """
    plants, level = _plants(pattern, species), checks.share("level", level)
    maps = _named(laid_together(plants, covariates))
    ground = next(iter(maps.values()))
    pixels = _pixels(ground, plants)
    squares = _squares(squared, maps)
    terms, references = terms_of(maps, pixels, squares, _references(reference, maps))
    smoothing = _smoothing(smoothing, plants, pixels)
    fit = fitted(terms, pixels)
    xy, size = plants.xy[ground.pixels_at(plants.xy) >= 0], _cell_size(ground, pixels, fit)
    cells = Cells.no_wider_than(size, ground, pixels)
    clustering = clustering_left(cells, xy, fit.columns @ fit.whitening, fit.expected)
    # The variance is summed over the maps' own pixels, where those are finer.
    fine = Cells.no_wider_than(min(size, ground.grid.size), ground, pixels)
    inference = Inference(terms, pixels, fit, fine, clustering, level)
    about_maps = dict.fromkeys(
        note for name, laid in maps.items() for note in (*laid.notes, *codes_as_numbers(laid, name))
    )
    return IntensityModel(
        table=inference.table,
        parameters={
            "covariates": tuple(maps), "species": species, "squared": squares, "reference": references,
            "smoothing": smoothing, "level": level, "pixel_size": ground.grid.size, "reach": clustering.reach,
        },
        notes=(*plants.notes, *about_maps, *cautions(inference, plants.unit)),
        unit=plants.unit,
        tests=inference.tests,
        intensity=_intensity(ground, pixels, fit, plants),
        residuals=_residuals(ground, pixels, fit, plants, smoothing),
        parent_density=clustering.parent_density,
        scale=clustering.scale if clustering.is_found else np.nan,
        pattern=plants,
        _findings=findings_of(inference),
    )  # fmt: skip


def _plants(pattern: PointPattern, species: Any) -> PointPattern:
    with_points(pattern, 2, "a model of the intensity")
    chosen = pattern if species is None else pattern.select(species=chosen_species(pattern, species))
    return with_points(chosen, 2, "a model of the intensity")


def _named(maps: dict[str, Laid]) -> dict[str, Laid]:
    for name in maps:
        if not isinstance(name, str) or not name.strip():
            raise InputError(f"A map is named {name!r}, but each name must be a text, such as 'elevation'.")
    return maps


def _pixels(ground: Laid, plants: PointPattern) -> Pixels:
    pixels = Pixels.of(ground, plants.xy)
    if (held := int(pixels.counts.sum())) < 2:
        raise InputError(
            f"The ground on which every map has a value holds {count(held, 'plant')} of {len(plants):,}, but a model "
            "needs at least 2. Check that the maps cover the plot."
        )
    return pixels


def _squares(squared: Any, maps: Mapping[str, Laid]) -> tuple[str, ...]:
    numeric = [name for name, laid in maps.items() if not laid.is_classes]
    if squared is None or isinstance(squared, bool | np.bool_):
        return tuple(numeric) if squared else ()
    asked = list(squared) if isinstance(squared, Collection) and not isinstance(squared, str) else [squared]
    if asked and not numeric:
        raise InputError(f"squared is {squared!r}, but only a map of numbers has a square. Leave it out.")
    return tuple(dict.fromkeys(checks.option("squared", name, numeric) for name in asked))


def _references(reference: Any, maps: Mapping[str, Laid]) -> Mapping[str, Any]:
    if reference is None:
        return {}
    if not isinstance(reference, Mapping) or not all(name in maps and maps[name].is_classes for name in reference):
        raise InputError(
            f"reference is {reference!r}, but must be a dict that gives a class by the name of a map of classes, such "
            "as {'soil': 'clay'}."
        )
    return reference


def _smoothing(smoothing: float | None, plants: PointPattern, pixels: Pixels) -> float:
    if smoothing is not None:
        return checks.within_reach("smoothing", smoothing, plants.window.sides)
    return significant(np.sqrt(pixels.areas.sum()) * max(1 / 30, 1.5 / np.sqrt(pixels.counts.sum())), 2)


def _cell_size(ground: Laid, pixels: Pixels, fit: Fit) -> float:
    used = fit.expected.sum() ** 2 / (fit.expected**2 / pixels.areas).sum()
    return max(float(np.sqrt(used / CELLS)), _least_cell(ground))


def _least_cell(ground: Laid) -> float:
    sides = np.minimum(ground.plot.sides, ground.grid.size * np.array(ground.grid.shape[::-1]))
    return float(max(np.sqrt(sides.prod() / MOST_CELLS), sides.max() / CELLS))


def _intensity(ground: Laid, pixels: Pixels, fit: Fit, plants: PointPattern) -> Image:
    grid, values = ground.grid, np.full(ground.grid.pixels, np.nan)
    values[pixels.index] = fit.expected / pixels.areas
    if ground.is_whole:
        # An image may read a plant on the plot's very edge from the pixel beyond it.
        read = _image(np.arange(grid.pixels), grid, plants).values_at(plants.xy)
        own = ground.pixels_at(plants.xy)
        known = np.isfinite(read) & (own >= 0)
        read, own = read[known].astype(int), own[known]
        values[read] = np.where(np.isnan(values[read]), values[own], values[read])
    return _image(values, grid, plants)


def _residuals(ground: Laid, pixels: Pixels, fit: Fit, plants: PointPattern, smoothing: float) -> Image:
    cells = Cells.no_wider_than(max(smoothing / 6, _least_cell(ground)), ground, pixels)
    excess = cells.counts(plants.xy[ground.pixels_at(plants.xy) >= 0]) - cells.gathered(fit.expected)
    return _image(cells.smoothed(excess, cells.gathered(pixels.areas), smoothing), cells.grid, plants)


def _image(values: Array, grid: Grid, plants: PointPattern) -> Image:
    return Image(
        values.reshape(grid.shape), grid.size, origin=grid.origin, unit=plants.unit, crs=plants.crs, guess_nodata=False
    )
