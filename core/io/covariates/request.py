"""What the user has said about a covariate's file."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...charts import Bounds
from ...types.pattern import PointPattern


@dataclass(frozen=True)
class Request:
    """The arguments of ``read_covariate`` that all the forms share."""

    pattern: PointPattern | None
    value: str | int | None
    as_classes: bool | None
    classes: Mapping[int, str] | None
    registration: str | None
    y_runs: str | None
    extent: Bounds | None
    crs: str | None
    unit: str | None
    nodata: float | None
