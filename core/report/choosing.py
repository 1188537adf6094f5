"""Which first look suits which data."""

from collections.abc import Callable
from typing import Any

from ..base.errors import InputError
from ..types.image import Image
from ..types.inventory import Community
from ..types.pattern import PointPattern
from ..types.polygons import PolygonPattern
from .analysis import FirstLook, first_look
from .material.images import image_report
from .material.inventories import inventory_report
from .material.outlines import outline_report
from .material.report import Report

Look = FirstLook | Report
LOOKS: dict[type, Callable[..., Look]] = {
    PointPattern: first_look,
    Image: image_report,
    PolygonPattern: outline_report,
    Community: inventory_report,
}


def has_a_first_look(data: Any) -> bool:
    return isinstance(data, tuple(LOOKS))


def look_at(data: Any, **options: Any) -> Look:
    for kind, look in LOOKS.items():
        if isinstance(data, kind):
            return look(data, **options)
    raise InputError("A first look needs a stem map, an image, outlines or an inventory, and these data are none.")
