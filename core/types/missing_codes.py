"""Numbers such as −9999 that stand for a missing pixel, where nothing says so."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from ..base.advice import give
from ..base.arrays import Array
from ..base.notes import Note, doubt, remark
from ..base.words import count, listing, percent

# Runs of nines, and the ends of the types of whole numbers. Not 0 or 255, which photographs hold.
_NEGATIVE = (-99, -999, -999.9, -9998, -9999, -9999.9, -32767, -32768, -99999, -999999, 1 - 2**31, -(2**31))
_POSITIVE = (9999, 32767, 65535, 99999, 999999, 2**31 - 1, 2**32 - 1)
# The ends of the types of fractions, such as −3.4e38, are written to any number of digits.
_VAST = 1e19
# Unlike −99 or −999, a code so low is hardly the depth of a lake or a sea.
_NEVER_MEASURED = -9998


def missing_codes(pieces: Iterable[Array]) -> tuple[list[float], list[Note]]:
    """The codes that stand far apart from all other values in these pieces of an image, and what to say of codes."""
    suspects: Counter[float] = Counter()
    low, high, size = np.inf, -np.inf, 0
    for piece in pieces:
        size += piece.size
        least, greatest = _ends(piece)
        if least <= max(_NEGATIVE) or greatest >= min(_POSITIVE):
            is_suspect = _is_suspect(piece)
            values, times = np.unique(piece[is_suspect], return_counts=True)
            # An image in a vast unit has many vast values, and none of them is a code.
            if np.sum(np.abs(values) >= _VAST) > 2:
                return [], []
            suspects.update(dict(zip(values.tolist(), times.tolist(), strict=True)))
            least, greatest = _ends(piece[~is_suspect])
        low, high = min(low, least), max(high, greatest)
    codes = sorted(code for code in suspects if _stands_apart(code, low, high))
    notes = [_note(codes, sum(suspects[code] for code in codes), size)] if codes else []
    lowest = min(set(suspects) - set(codes), default=0)
    if lowest <= _NEVER_MEASURED and lowest < low and suspects[lowest] > 1:
        notes.append(_doubt(lowest, suspects[lowest]))
    return codes, notes


def _ends(values: Array) -> tuple[float, float]:
    return float(np.fmin.reduce(values, None, initial=np.inf)), float(np.fmax.reduce(values, None, initial=-np.inf))


def _is_suspect(values: Array) -> Array:
    return np.isin(values, np.array(_NEGATIVE + _POSITIVE, dtype=values.dtype)) | (np.abs(values) >= _VAST)


def _stands_apart(code: float, low: float, high: float) -> bool:
    """``low`` and ``high`` are the ends of the other values. Little that is measured is far below zero."""
    if low > high:
        return code < 0
    if code < 0:
        return low - code > max(-code / 2, (high - low) / 4)
    # A map of 0 and 65535 alone is binary.
    return (high > low or code >= _VAST) and code - high > max(code / 2, 2 * (high - low))


def _doubt(code: float, pixels: int) -> Note:
    return doubt(
        "nodata_suspected",
        f"The lowest value, {code:g}, is in {count(pixels, 'pixel')} and looks like a code for missing ones. It was "
        "kept, since other values are not far from it, as after resampling. If it is a code, make it missing, and with "
        "it any values that it was blended into.",
    )


def _note(codes: list[float], pixels: int, size: int) -> Note:
    named = listing(
        f"{code:.3g}" if abs(code) >= _VAST else f"{code:.10g}" if code % 1 == 0 else f"{code:g}" for code in codes
    )
    return remark(
        "nodata_guessed",
        f"Taken as missing, being far from all other values: {named}, in {count(pixels, 'pixel')} "
        f"({percent(pixels / size)}). To keep such values, {give(guess_nodata=False)}.",
    )
