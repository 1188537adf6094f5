"""Independent plants at a given intensity, as the null model of an envelope."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ....base.arrays import Array
from ....base.errors import InputError
from ....base.notes import Note, doubt, remark, without_code
from ....base.words import count, listing
from ....types.image import Image
from ...nulls.catalogue import null_of
from ...nulls.model import NullModel, Simulator, own_pattern_doubt, redrawing
from ...summaries.summary import Design
from ..covariates.laying import MUCH_UNCOVERED, Laid, laid
from .matching import Leaning, matched
from .result import IntensityModel

MATCHED = remark(
    "matched_to_the_fit",
    "The intensity was fitted to these same plants. To allow for that, the simulations favour its dense ground as "
    "much as the plants do, by the mean logarithm of the intensity under them.",
)


class GivenIntensity(NullModel):
    """Only the shape of the map matters, since every simulation has the observed number of plants."""

    name, title = "intensity", "a map of the intensity"
    question = "Beyond the density that the map gives, do plants attract or avoid each other?"
    unexplained = "A density that varies in ways which the map lacks"

    def __init__(self, image: Image) -> None:
        if image.classes is not None:
            raise InputError(
                "null is a map of classes, but must be one of plants per unit of area. Fit core.intensity_model to "
                "the classes, and give that."
            )
        self.image = image

    def simulator(self, design: Design) -> Simulator:
        ground = self._ground(design)
        simulate, leaning = redrawing(design, _Scatter(ground, design)), Leaning(ground)
        is_fitted = leaning.was_fitted_to(_moved(design))
        return partial(matched, simulate, leaning, design.window.origin) if is_fitted else simulate

    def words(self, design: Design) -> str:
        return f"independent plants at {self._density()}"

    def notes(self, design: Design, more: bool, fewer: bool) -> tuple[Note, ...]:
        ground = self._ground(design)
        # Here the ground without a value is not left out.
        notes = without_code(ground.notes, "covariate_uncovered", "covariate_cells_missing")
        notes += tuple(_about_values(ground.values_at(_moved(design))))
        if more and not design.plants.is_cross:
            text = f"{self.unexplained} gives the same result, with no attraction between plants."
            notes += (doubt("density_assumed_mapped", text),)
        notes += (MATCHED,) if Leaning(ground).was_fitted_to(_moved(design)) else self._about_origin(design, fewer)
        return notes + (own_pattern_doubt(design) if more or fewer else ())

    def _density(self) -> str:
        return "the density of the map that was given"

    def _about_origin(self, design: Design, fewer: bool) -> tuple[Note, ...]:
        """For an intensity that is no fit to just these plants."""
        text = (
            "A map that is more uneven than the true density gives the same result, as does one that was smoothed "
            "from these very plants."
        )
        return (doubt("density_may_be_overdone", text),) if fewer else ()

    def _ground(self, design: Design) -> Laid:
        ground = laid(design.pattern, self.image, "the intensity")
        if (least := np.nanmin(ground.image.values)) < 0 or not np.nanmax(ground.image.values) > 0:
            raise InputError(
                f"The intensity is {'as low as' if least else 'everywhere'} {least:.6g} in the plot, but must be zero "
                "or more, and somewhere above zero. To use a covariate, fit core.intensity_model to it, and give that."
            )
        if (held := int((ground.pixels_at(_moved(design)) >= 0).sum())) < 2:
            raise InputError(
                f"The intensity has a value under {count(held, 'plant')}, but the test needs two. "
                "Check that it is a map of this plot."
            )
        return ground


class FittedIntensity(GivenIntensity):
    name, title = "intensity_model", "the fitted intensity"
    question = "Is there clustering left once the maps are allowed for?"
    unexplained = "A map that the model lacks, or an effect of another shape,"

    def __init__(self, model: IntensityModel) -> None:
        super().__init__(model.intensity)
        self.model = model

    def _density(self) -> str:
        return f"the density fitted to {listing(self.model.parameters['covariates'])}"

    def _about_origin(self, design: Design, fewer: bool) -> tuple[Note, ...]:
        tested, fitted = _moved(design), self.model.pattern
        there = fitted.xy[design.window.contains(fitted.xy)]
        if _are_the_same(tested[fitted.window.contains(tested)], there, design.window.slack):
            text = "The model was fitted in another window than this one, and is taken as it is."
            return () if design.window == fitted.window else (remark("fitted_on_other_ground", text),)
        text = (
            f"The model was fitted to other plants than the {len(tested):,} that are simulated here. A departure may "
            "only mean that these follow the maps in another way."
        )
        return (doubt("fitted_to_other_plants", text),)


null_of.register(Image, GivenIntensity)
null_of.register(IntensityModel, FittedIntensity)


class _Scatter:
    """Proposes a pixel by its intensity, and a place in it. A plant on a missing pixel stays where it is."""

    def __init__(self, ground: Laid, design: Design) -> None:
        grid, window, values = ground.grid, design.window, ground.image.values.ravel()
        pixels = np.flatnonzero(values > 0)
        centres = grid.centres()[pixels] - window.origin
        # The part of a pixel that is off the window is refused later, so it must count in the pixel's weight.
        self.corners, far = (np.clip(centres + side * grid.size / 2, 0, window.sides) for side in (-1, 1))
        self.sides = far - self.corners
        weights = values[pixels] / values[pixels].max() * self.sides.prod(axis=1)
        self.ends = np.cumsum(weights / weights.sum())[:-1]
        self.observed, self.stays = design.observed.neighbours, ground.pixels_at(_moved(design)) < 0

    def __call__(self, plants: Array, rng: np.random.Generator) -> Array:
        pixel = np.searchsorted(self.ends, rng.random(len(plants)))
        drawn = self.corners[pixel] + self.sides[pixel] * rng.random((len(plants), 2))
        return np.where(self.stays[plants, None], self.observed[plants], drawn)


def _moved(design: Design) -> Array:
    """The map positions of the plants that are simulated: of a pair of species, the second."""
    return design.observed.neighbours + design.window.origin


def _about_values(values: Array) -> Iterator[Note]:
    if missing := int(np.isnan(values).sum()):
        text = (
            f"The intensity has no value under {count(missing, 'plant')} of {len(values):,}. Those stay where they are "
            "in every simulation, so the test says little about them."
        )
        yield (doubt if missing > MUCH_UNCOVERED * len(values) else remark)("plants_held_still", text)
    if impossible := int((values == 0).sum()):
        text = f"The intensity is zero under {count(impossible, 'plant')}, so it cannot be the true one for them."
        yield doubt("plants_at_zero_intensity", text)


def _are_the_same(first: Array, second: Array, slack: float) -> bool:
    if first.shape != second.shape or not len(first):
        return False
    return bool(np.allclose(np.sort(first, axis=0), np.sort(second, axis=0), rtol=0, atol=slack))
