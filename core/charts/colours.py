"""Colour ramps that are safe for colour-blind readers, shared by both ways of drawing."""

import numpy as np

from ..base.arrays import Array

SHADES = 255
_RAMPS = {
    "greens": "#FFFFE0 #E3F4AA #A9DB8D #5FBB70 #2C9150 #13693A",
    "gray": "#000000 #FFFFFF",
    "viridis": "#440154 #46327E #365C8D #277F8E #1FA187 #4AC16D #A0DA39 #FDE725",
    # Viridis without its yellow, which marks what is chosen.
    "scores": "#440154 #46327E #365C8D #277F8E #1FA187 #4AC16D #8FD98A",
    "magma": "#000004 #221150 #5F187F #982D80 #D3436E #F8765C #FEBB81 #FCFDBF",
    "diverging": "#1F5FA5 #7FB4D9 #F7F7F5 #F0A575 #B8400A",
    "cover": "#EBDDB8 #C4C97E #6FA04F #1F5A2E #0E3320",
    # Pale throughout, so that plants in ink show on it, but nowhere white, which stands for no value.
    "ground": "#5596CC #79BFC9 #A8DBB4 #DCE9A0 #FFE680",
}


def colour_table(colours: str | tuple[str, ...]) -> Array:
    """Rows of red, green and blue from 0 to 255: a named ramp, or the given colours as classes."""
    stops = _RAMPS[colours].split() if isinstance(colours, str) else colours
    table = np.array([list(bytes.fromhex(stop[1:])) for stop in stops])
    if not isinstance(colours, str):
        return table
    along = np.linspace(0, len(table) - 1, SHADES)
    return np.column_stack([np.interp(along, range(len(table)), channel) for channel in table.T]).round().astype(int)


def shades_of(values: Array, colours: str, low: float, high: float) -> Array:
    """A colour name for each value, in 32 steps."""
    names = np.array([f"#{bytes(row.tolist()).hex()}" for row in colour_table(colours)[4::8]])
    return names[np.clip(np.nan_to_num((values - low) / (high - low or 1) * len(names)), 0, len(names) - 1).astype(int)]
