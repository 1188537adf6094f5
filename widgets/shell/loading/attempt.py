"""What a reader hands to the loading panel."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from ....core.charts import Chart
from ..state import Source

# The user's choices by name. None, or no entry, leaves one to the reader.
Chosen = dict[str, Any]
# Takes a control's new value and the choices so far, and gives those that change.
Effect = Callable[[Any, Chosen], Chosen]

# The groups of fields, by their headings.
GROUPS, FILTERS, LIFE, PLANTS = "Plots and censuses", "Rows", "Living and dead", "Plants"
POSITIONS, CONTENT, VALUES, FILE = "Positions", "Content", "Values", "File"


@dataclass(frozen=True)
class Field:
    """One choice about a file: a list if it has ``choices``, a tick for a bool, text for a string, or else a caption.

    Its value becomes the choice ``name``, unless it has an ``effect``. A ``note`` stands under it.
    """

    name: str
    label: str
    value: Any
    choices: Mapping[str, Any] | None = None
    hint: str = ""
    group: str = CONTENT
    note: str = ""
    effect: Effect | None = None
    takes_file: bool = False
    is_short: bool = False


@dataclass(frozen=True)
class Column:
    """The field for a column's role, what speaks for that role, and what else it could be."""

    role: Field
    evidence: str
    could_be: str


@dataclass
class Attempt:
    """What a reader has found so far. It is shown even if reading then fails, so that the user can mend it.

    ``made`` says which choices were made for the user. ``left_out`` has a reason for each such row of the ``preview``.
    ``description`` and ``notes`` are for data that is none of core's kinds. A ``chart`` is shown in place of
    the data's own.
    """

    fields: list[Field] = field(default_factory=list)
    preview: pd.DataFrame | None = None
    columns: dict[str, Column] = field(default_factory=dict)
    left_out: pd.Series | None = None
    source: Source | None = None
    made: list[str] = field(default_factory=list)
    description: str = ""
    notes: Sequence[str] = ()
    chart: Chart | None = None

    @property
    def data(self) -> Any:
        """What was read, unless it is a plain table, whose columns would pass for attributes."""
        return None if self.source is None or isinstance(self.source.data, pd.DataFrame) else self.source.data

    @property
    def all_notes(self) -> list[str]:
        return list(dict.fromkeys([*self.notes, *getattr(self.data, "notes", ())]))


# A reader is made for some files, and then fills in an attempt for each set of the user's choices.
Reader = Callable[[Chosen, Attempt], None]
