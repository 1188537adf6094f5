"""What a table of field measurements offers for calibration."""

import re
from typing import Any

import pandas as pd

DIAMETERS = "diameter classes"
# Such as "dbh 10-20", "D10_20", "20–30 cm", "90+", ">=90" and "d10".
_CLASS = re.compile(
    r"(?:dbh|dap|dhp|bhd|diam\w*?|class|cl|d|n|x)?[\W_]*?(?P<sign><|≤)?[\W_]*(?:gt|ge|over)?[\W_]*(?P<low>\d+)"
    r"(?:(?:[\W_]+|\s*to\s*)\d+)*[\W_]*(?:cm|mm|plus)?[\W_]*",
    re.IGNORECASE,
)
_DIAMETER = re.compile(r"(?:dbh|dap|dhp|bhd|diam[a-z]*|d|d130)(?:[\W_]*cm\W*)?", re.IGNORECASE)
# More rows than this with a diameter are taken for trees, even where each has a position of its own.
MOST_PLOTS = 300


def class_columns(plots: pd.DataFrame) -> list[Any]:
    """The columns that are named like diameter classes, from the smallest, if there are three or more."""
    found = {name: match for name in plots.select_dtypes("number") if (match := _CLASS.fullmatch(str(name)))}
    ordered = sorted(found, key=lambda name: (int(found[name]["low"]), not found[name]["sign"]))
    return ordered if len(ordered) >= 3 else []


def variables(plots: pd.DataFrame) -> list[Any]:
    """The measurements, then the diameter classes as a whole, then each of them."""
    classes = class_columns(plots)
    others = [name for name in plots.select_dtypes("number") if name not in ("x", "y", *classes)]
    return [*others, *([DIAMETERS] if classes else []), *classes]


def tree_diameter(plots: pd.DataFrame) -> Any:
    """The column of diameters, if the rows look like trees. Otherwise None."""
    names = [name for name in plots.select_dtypes("number") if _DIAMETER.fullmatch(str(name))]
    repeats = [name for name in (["plot"], ["x", "y"]) if set(name) <= set(plots)]
    are_trees = len(plots) > MOST_PLOTS or any(plots.duplicated(name).mean() > 0.5 for name in repeats)
    return names[0] if names and are_trees else None
