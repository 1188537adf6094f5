"""Tables of marks, and conditions on their columns."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from ..base.arrays import Array
from ..base.errors import InputError
from ..base.notes import Note
from ..base.words import count


def marks_table(marks: Any, rows: int) -> pd.DataFrame:
    """Marks as a DataFrame. A bare list is the species if it holds text, else a column named "mark"."""
    if marks is None:
        return pd.DataFrame(index=pd.RangeIndex(rows))
    try:
        table = pd.DataFrame(marks).reset_index(drop=True)
    except (TypeError, ValueError) as error:
        raise InputError(f"marks must be a table or a dict of equally long columns: {error}.") from error
    if list(table.columns) == [0]:
        table.columns = ["mark" if pd.api.types.is_numeric_dtype(table[0]) else "species"]
    if table.shape[1] == 0:
        return pd.DataFrame(index=pd.RangeIndex(rows))
    if len(table) != rows:
        raise InputError(f"marks has {count(len(table), 'row')}, but needs one for each of the {rows:,} items.")
    table.columns = [str(name) for name in table.columns]
    if table.columns.has_duplicates:
        raise InputError(f"marks has two columns named {table.columns[table.columns.duplicated()][0]!r}. Rename one.")
    return table


def meets(column: pd.Series, condition: Any) -> Array:
    """Which rows meet a condition of :meth:`PointPattern.select`. A missing value meets no range."""
    if callable(condition):
        met = pd.Series(condition(column))
    elif isinstance(condition, tuple) and len(condition) == 2 and pd.api.types.is_numeric_dtype(column):
        least, most = condition
        met = column.between(-np.inf if least is None else least, np.inf if most is None else most)
    else:
        met = column.isin(list(condition) if pd.api.types.is_list_like(condition) else [condition])
    return met.to_numpy(dtype=bool, na_value=False)


def without_the_unit(notes: Iterable[Note]) -> list[Note]:
    """Without the one that names the unit of the diameters, as the code "dbh_in_cm" does."""
    return [note for note in notes if not note.code.startswith("dbh_in_")]
