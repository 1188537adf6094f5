"""What the tests by shifts ask of a map."""

from collections.abc import Mapping

import numpy as np

from ....base.arrays import Array
from ....base.notes import Note, doubt
from ....base.words import figure
from ....types.pattern import PointPattern
from ..covariates.laying import Covariate, Laid, laid
from .cells import Cells

ELSEWHERE = "elsewhere"
COMPACT_PART = "Test a compact part of the plot"
NO_ROOM = f"the ground is in parts too small or too thin to shift a map in. {COMPACT_PART}"
LEAST_DETAIL = 0.5
MOST_CLASSES, LARGEST_USUAL_CODE = 50, 9


def laid_whole(pattern: PointPattern, covariate: Covariate, name: str) -> tuple[Laid, int | None]:
    """The ground between named windows is no gap in the map, and gets a class. Its code follows, if there is any."""
    ground = laid(pattern, covariate, name)
    image = ground.image
    if ground.is_whole or not isinstance(covariate, Mapping) or image.classes is None:
        return ground, None
    code, label = max(image.classes) + 1, ELSEWHERE
    while label in map(str, covariate):
        label = f"({label})"
    whole = image.with_values(np.nan_to_num(image.values, nan=code), classes=image.classes | {code: label})
    return laid(pattern, whole, name), code


def codes_as_numbers(ground: Laid, name: str) -> tuple[Note, ...]:
    """For a map of 1, 2, 3, …, which a test of habitats would take as classes. With two values it is all one."""
    values = ground.image.values[ground.areas > 0]
    if ground.is_classes or values.min() < 0 or values.max() > LARGEST_USUAL_CODE or np.any(values % 1):
        return ()
    text = (
        f"The values of {name} are whole numbers from {values.min():.0f} to {values.max():.0f}, and were taken as "
        "measurements. If they are codes, make it a map of classes."
    )
    return (doubt("classes_guessed", text),) if len(np.unique(values)) > 2 else ()


def lost_detail(cells: Cells, scores: Array, unit: str) -> tuple[Note, ...]:
    text = (
        f"The map was shifted in cells of {figure(cells.size)} {unit}, and most of its variation lies within them. "
        "A response to that fine detail would not show; test a smaller part of the plot."
    )
    return (doubt("map_detail_lost", text),) if cells.detail(scores) < LEAST_DETAIL else ()


def plain_gradient(departs: bool) -> Note:
    so = "anything else that does gives this result too" if departs else "only a strong response would show"
    return doubt("plain_gradient", f"The map changes mainly from one side of the plot to the other, so {so}.")
