"""The data types from the JSON and arrays of a study, with every part checked. No code from a file is run."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import shapely

from ..base import checks
from ..base.arrays import Array
from ..base.errors import InputError
from ..base.limits import MOST_POINTS
from ..base.notes import Note
from ..base.outlines import check_outlines
from ..geometry.window import Window, nonempty
from ..types.image import Image
from ..types.inventory import Community
from ..types.pattern import PointPattern
from ..types.polygons import PolygonPattern
from ..types.tabled import tabled
from .entries import LABEL, entries, entry

Packed = dict[str, Any]


class Unpacker:
    """Undoes what a ``Packer`` did."""

    def __init__(self, arrays: Mapping[str, Array]) -> None:
        self.arrays = arrays

    def unpack(self, packed: Packed) -> Any:
        readers = {
            "points": self._points,
            "image": self._image,
            "polygons": self._polygons,
            "community": self._community,
            "table": self._table,
        }
        return readers[checks.option("The type of its data", entry(packed, "type", str), readers)](packed)

    def _points(self, packed: Packed) -> PointPattern:
        window, marks = Window.from_dict(entry(packed, "window", dict)), self._table(entry(packed, "marks", dict))
        xy = self._numbers(packed, "xy")
        if xy.shape != (len(marks), 2):
            raise InputError(f"Its positions have the shape {xy.shape}, but it lists {len(marks):,} plants.")
        setting = _setting(packed)
        for k, note in enumerate(packed.get("notes", [])):
            if "table" in note:
                setting["notes"][k] = tabled(setting["notes"][k], self._table(entry(note, "table", dict)))
        return PointPattern(xy, window, marks, **setting)

    def _image(self, packed: Packed) -> Image:
        if len(origin := entries(packed, "origin", int, float)) != 2:
            raise InputError("The entry 'origin' must hold an x and a y.")
        corner = checks.bounded("origin", origin[0]), checks.bounded("origin", origin[1])
        size = entry(packed, "pixel_size", int, float)
        named = entries(packed, "classes", dict) if "classes" in packed else []
        classes = {entry(one, "code", int): entry(one, "name", str) for one in named} or None
        values = self._numbers(packed, "values")
        return Image(values, size, origin=corner, guess_nodata=False, classes=classes, **_setting(packed))

    def _polygons(self, packed: Packed) -> PolygonPattern:
        shapes = shapely.from_wkb(np.array(entries(packed, "polygons", str), dtype=object), on_invalid="ignore")
        check_outlines(shapes)
        window, marks = Window.from_dict(entry(packed, "window", dict)), self._table(entry(packed, "marks", dict))
        return PolygonPattern(shapes, nonempty(window), marks, tidy=False, **_setting(packed))

    def _community(self, packed: Packed) -> Community:
        counts, plots = (self._table(entry(packed, part, dict)) for part in ("counts", "plots"))
        names = pd.Index(self._column(entry(packed, "names", dict), len(counts)))
        individuals = entry(packed, "individuals", bool)
        return Community(counts.set_axis(names), plots.set_axis(names), individuals=individuals, **_setting(packed))

    def _table(self, packed: Packed) -> pd.DataFrame:
        rows = checks.whole("The number of rows", entry(packed, "rows", int), 0, MOST_POINTS)
        columns = entries(packed, "columns", dict)
        names = [entry(column, "name", *LABEL) for column in columns]
        # By number, so that columns of one name are all kept.
        table = pd.DataFrame({k: self._column(one, rows) for k, one in enumerate(columns)}, index=pd.RangeIndex(rows))
        return table.set_axis(names, axis=1) if names else table

    def _column(self, packed: Packed, rows: int) -> pd.Series:
        name = entry(packed, "values" if "values" in packed else "codes", str)
        if (values := self.arrays[name]).shape != (rows,):
            raise InputError(f"Its array {name!r} has the shape {values.shape}, but its table has {rows:,} rows.")
        if "values" in packed:
            return pd.Series(values)
        return _labelled(values, entries(packed, "labels", *LABEL), entry(packed, "dtype", str))

    def _numbers(self, packed: Packed, key: str) -> Array:
        if (values := self.arrays[entry(packed, key, str)]).dtype.kind not in "iuf":
            raise InputError(f"The array of {key!r} holds no real numbers.")
        return values


def _labelled(codes: Array, labels: list[Any], dtype: str) -> pd.Series:
    if codes.dtype.kind != "i" or np.any((codes < -1) | (codes >= len(labels))):
        raise InputError(f"A column has codes that stand for none of its {len(labels):,} labels.")
    if dtype in ("category", "ordered"):
        return pd.Series(pd.Categorical.from_codes(codes, labels, ordered=dtype == "ordered"))
    column = pd.Series(np.array([*labels, None], dtype=object)[codes], dtype=object)
    if dtype == "object":
        return column
    # NumPy's own types are never stored as codes, and one such as "U999999999" would fill the memory.
    if not pd.api.types.is_extension_array_dtype(dtype):
        raise InputError(f"A column has the type {dtype!r}, which is not known.")
    return column.astype(dtype).where(codes >= 0)


def _setting(packed: Packed) -> dict[str, Any]:
    kinds = {"unit": (str,), "crs": (str, int)}
    given = {key: entry(packed, key, *kinds[key]) for key in kinds if packed.get(key) is not None}
    notes = entries(packed, "notes", dict) if "notes" in packed else []
    return given | {"notes": [Note(*(entry(note, key, str) for key in ("text", "code", "weight"))) for note in notes]}
