"""Array types, and the rule that decides ties between distances."""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])

TIE_TOLERANCE = 1e-9
_SHARED_KERNELS = zlib.crc32(
    b"".join(
        (Path(__file__).parents[1] / name).read_bytes()
        for name in ("geometry/cells.py", "geometry/edge_correction.py", "objects/shapes.py", "objects/offsets.py")
    )
)


def round_off(coordinates: ArrayLike) -> float:
    """How far a distance between such coordinates may be from its true value."""
    return 4 * float(np.finfo(float).eps * np.max(np.abs(coordinates), initial=0.0))


def inclusive(radius: ArrayLike, slack: float) -> Array:
    """The largest computed distance that counts as ``d <= radius``."""
    return np.asarray(radius, dtype=float) * (1 + TIE_TOLERANCE) + slack


def read_only(values: Array) -> Array:
    values.flags.writeable = False
    return values


def ratio(numerator: ArrayLike, denominator: ArrayLike) -> Array:
    """Divide, with NaN where the denominator is zero."""
    top, bottom = np.asarray(numerator, float), np.asarray(denominator, float)
    return np.asarray(top / np.where(bottom != 0, bottom, np.nan))


def kernel(function: Function) -> Function:
    """Compile a function once and let threads run it side by side.

    numba's cache notices edits to a kernel's own file only, so the files whose kernels are called from others
    become part of every cache name.
    """
    function.__qualname__ += f"_{_SHARED_KERNELS:x}"
    return cast(Function, numba.njit(nogil=True, cache=True, error_model="numpy")(function))


def distinct_places(xy: Array) -> Array:
    """Each position once, by x and then y. Sorting them as complex numbers is many times quicker than as rows."""
    return np.unique(np.ascontiguousarray(xy, dtype=float).view(complex)).view(float).reshape(-1, 2)
