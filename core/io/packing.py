"""The data types as JSON and plain arrays. unpacking.py is the way back."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
import shapely

from ..base.arrays import Array
from ..base.errors import InputError
from ..base.notes import as_notes
from ..types.image import Image
from ..types.inventory import Community
from ..types.pattern import PointPattern
from ..types.polygons import PolygonPattern
from ..types.tabled import TabledNote
from .geotiff import ImageOnDisk


class Packer:
    """Turns data into JSON values, collecting the arrays that they name."""

    def __init__(self) -> None:
        self.arrays: dict[str, Array] = {}

    def pack(self, data: Any) -> dict[str, Any]:
        if isinstance(data, PointPattern):
            xy, marks = data.all_points()
            own: dict[str, Any] = {"xy": self._array(xy), "marks": self._table(marks)}
            return {"type": "points", "window": data.window.to_dict(), **own, **self._setting_of_points(data)}
        if isinstance(data, ImageOnDisk):
            raise InputError(
                "An image of over 100 million pixels is too large for a study. Crop it, or keep the script."
            )
        if isinstance(data, Image):
            own = {"values": self._array(data.values), "pixel_size": data.pixel_size, "origin": list(data.origin)}
            if data.classes:
                own["classes"] = [{"code": code, "name": name} for code, name in data.classes.items()]
            return {"type": "image", **own, **_setting(data, data.notes)}
        if isinstance(data, PolygonPattern):
            own = {"polygons": shapely.to_wkb(data.polygons, hex=True).tolist(), "marks": self._table(data.marks)}
            return {"type": "polygons", "window": data.window.to_dict(), **own, **_setting(data, data.notes)}
        if isinstance(data, Community):
            own = {
                "names": self._column(data.plots.index.to_series()),
                "counts": self._table(data.counts),
                "plots": self._table(data.plots),
            }
            return {
                "type": "community",
                **own,
                "individuals": data.individuals,
                "unit": data.unit,
                "notes": packed_notes(data.given_notes),
            }
        if isinstance(data, pd.DataFrame):
            return {"type": "table", **self._table(data)}
        raise InputError(
            f"A study cannot hold a {type(data).__name__}. Give it patterns, images, communities or tables."
        )

    def _setting_of_points(self, pattern: PointPattern) -> dict[str, Any]:
        setting = _setting(pattern, pattern.given_notes)
        for note, packed in zip(pattern.given_notes, setting["notes"], strict=True):
            if isinstance(note, TabledNote):
                packed["table"] = self._table(note.table)
        return setting

    def _array(self, values: Array) -> str:
        name = f"arrays/{len(self.arrays)}.npy"
        self.arrays[name] = values
        return name

    def _table(self, table: pd.DataFrame) -> dict[str, Any]:
        columns = [{"name": _plain(name), **self._column(column)} for name, column in table.items()]
        return {"rows": len(table), "columns": columns}

    def _column(self, column: pd.Series) -> dict[str, Any]:
        if isinstance(column.dtype, np.dtype) and column.dtype != object:
            return {"values": self._array(column.to_numpy())}
        if isinstance(column.dtype, pd.CategoricalDtype):
            codes, labels, dtype = (
                column.cat.codes.to_numpy(),
                column.cat.categories,
                "ordered" if column.cat.ordered else "category",
            )
        else:
            (codes, labels), dtype = pd.factorize(column), str(column.dtype)
        return {"codes": self._array(codes), "labels": [_plain(label) for label in labels], "dtype": dtype}


def packed_notes(notes: Iterable[str]) -> list[dict[str, str]]:
    return [{"text": str(note), "code": note.code, "weight": note.weight} for note in as_notes(notes)]


def _setting(data: Any, notes: Iterable[str]) -> dict[str, Any]:
    return {"unit": data.unit, "crs": data.crs, "notes": packed_notes(notes)}


def _plain(value: Any) -> Any:
    value = value.item() if isinstance(value, np.generic) else value
    return value if isinstance(value, str | int | float | bool) else str(value)
