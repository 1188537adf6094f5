"""Maps whose values stand for classes, such as soil types."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..base.arrays import Array
from ..base.errors import InputError
from ..base.words import count, listing
from ..charts import Bounds, Layer, Outlines, Raster
from ..charts.meanings import GROUND, OTHER_GROUND

# Whole numbers up to here are exact in single precision too.
LARGEST_CODE = 2**24


def checked_classes(classes: Any, values: Array) -> dict[int, str]:
    if not isinstance(classes, Mapping) or not classes:
        raise InputError(f"classes is {classes!r:.80}, but must give names by their codes, as in {{1: 'swamp'}}.")
    for code in classes:
        if not (
            isinstance(code, int | float | np.integer | np.floating)
            and -LARGEST_CODE <= code <= LARGEST_CODE
            and float(code).is_integer()
        ):
            raise InputError(
                f"classes has the code {code!r}, but each must be a whole number within ±{LARGEST_CODE:,}, "
                "as in {1: 'swamp'}."
            )
    names = {int(code): str(classes[code]) for code in sorted(classes)}
    if len(set(names.values())) < len(names):
        raise InputError("Two classes have the same name. Give each its own, or give their pixels one code.")
    nameless = np.unique(values[np.isfinite(values) & ~np.isin(values, list(names))])
    if nameless.size:
        raise InputError(
            f"classes has no name for {listing((f'{value:g}' for value in nameless[:1000]), most=5)}. "
            "Name every value, or make those pixels NaN."
        )
    return names


def coded(values: pd.Series) -> tuple[Array, dict[int, str]]:
    """Values as codes, with NaN for the missing, and the names of the codes. Whole numbers are their own codes."""
    if values.dtype.kind in "iuf":
        numbers = values.to_numpy(float, na_value=np.nan)
        present = np.unique(numbers[np.isfinite(numbers)])
        if not np.any(present % 1) and np.all(np.abs(present) <= LARGEST_CODE):
            return numbers, {int(code): str(int(code)) for code in present}
    is_ordered = isinstance(values.dtype, pd.CategoricalDtype) or values.dtype.kind in "iuf"
    kinds = pd.Categorical(values if is_ordered else values.astype("string"))
    return np.where(kinds.codes < 0, np.nan, kinds.codes + 1.0), dict(enumerate(map(str, kinds.categories), start=1))


def class_layers(values: Array, bounds: Bounds, classes: Mapping[int, str]) -> list[Layer]:
    """The map, and a key for each class that it shows."""
    codes, shown = np.array(list(classes)), np.unique(values[np.isfinite(values)])
    colours = (*GROUND, OTHER_GROUND)
    places = np.where(np.isfinite(values), np.minimum(np.searchsorted(codes, values), len(GROUND)), np.nan)
    keys = {classes[code]: colours[k] for k, code in enumerate(codes[: len(GROUND)].tolist()) if code in shown}
    if further := int(np.isin(codes[len(GROUND) :], shown).sum()):
        keys[count(further, "other class", "other classes")] = OTHER_GROUND
    raster = Raster(places, bounds, colours, (-0.5, len(colours) - 0.5))
    return [raster, *(Outlines([], name, colour, fill=1.0, width=0.5) for name, colour in keys.items())]
