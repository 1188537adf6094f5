"""What every analysis returns."""

from dataclasses import dataclass
from html import escape
from typing import Any

import pandas as pd

from .charts import Plottable


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result(Plottable):
    """A frozen result.

    ``table`` holds the numbers, ``parameters`` what is needed to get them again (the seed among them),
    ``notes`` what to keep in mind when reading them, and ``unit`` the unit of length.
    """

    table: pd.DataFrame
    parameters: dict[str, Any]
    notes: tuple[str, ...] = ()
    unit: str = "units"

    def summary(self) -> str:
        """The finding, in a sentence or two."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.summary()}>"

    def _repr_html_(self) -> str:
        notes = "".join(f"<li>{escape(note)}</li>" for note in self.notes)
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{escape(self.summary())}</b></p><ul>{notes}</ul>'
            f"{self.table.to_html(max_rows=8, max_cols=12, index=False, float_format='{:.4g}'.format)}</div>"
        )

    def _column(self, name: str) -> Any:
        return self.table[name].to_numpy()
