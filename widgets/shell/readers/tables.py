"""The loading panel's fields for the tables that go with an image."""

from pathlib import Path

import pandas as pd

from .... import core
from ....core.base.notes import without_code
from ....core.geometry.projection import transformed
from ....core.io.tables import read_table
from ..loading.attempt import LIFE, PLANTS, Attempt, Chosen, Field
from ..loading.fields import given, named_choices, part_fields, text_file_fields
from ..loading.files import main_file
from ..state import Source
from ..stems import PointReader


class FieldPlotReader:
    """Plots with measurements, read like a stem map and brought into the image's coordinates."""

    def __init__(self, files: list[Path], image: core.Image) -> None:
        self.points, self.image = PointReader(files), image

    def __call__(self, choices: Chosen, attempt: Attempt) -> None:
        try:
            self.points(choices | {"plot": "all", "species": "", "status": ""}, attempt)
        finally:
            attempt.columns = {}
            attempt.fields = [
                entry
                for entry in attempt.fields
                if entry.group not in (LIFE, PLANTS) and entry.name not in ("plot", "no_groups", "unit", "window")
            ]
        assert attempt.source is not None
        source, attempt.source = attempt.source, None
        pattern = source.data
        table = pattern.table.rename(index=lambda row: row + 1)
        if "plot" in table and not pd.api.types.is_numeric_dtype(table["plot"]):
            # Only numbers are kept, and trees are grouped by their plot.
            table["plot"] = (table.groupby("plot", sort=False, observed=True).ngroup() + 1).astype(float)
        if pattern.crs and pattern.crs != self.image.crs:
            if not self.image.crs:
                raise core.InputError(
                    "The plots are placed on the globe, but the image is not. Give them in the image's coordinates."
                )
            table[["x", "y"]] = transformed(pattern.xy, pattern.crs, self.image.crs)
        attempt.notes = without_code(pattern.given_notes, "window_guessed")
        attempt.source = _table_source(table, source.title)


class ControlPointReader:
    def __init__(self, files: list[Path]) -> None:
        self.path = main_file(files)

    def __call__(self, choices: Chosen, attempt: Attempt) -> None:
        attempt.fields = text_file_fields(choices, self.path)
        table = read_table(self.path, **given(choices, "sheet", "encoding", "decimal"))
        attempt.preview, attempt.notes = table.cells, table.notes
        attempt.fields += part_fields("sheet", choices, table.sheets)
        numeric = [column for column in table.columns if table.is_numeric(column)]
        roles = {"x1": "x, first date", "y1": "y, first date", "x2": "x, later date", "y2": "y, later date"}
        if len(numeric) < 4:
            raise core.InputError(
                f"{self.path.name} needs four numeric columns: x and y at the first date, then at the later one."
            )
        chosen = dict(zip(roles, numeric[-4:], strict=True))
        chosen |= {role: column for role, column in given(choices, *roles).items() if column in numeric}
        attempt.fields += [Field(role, label, chosen[role], named_choices(numeric)) for role, label in roles.items()]
        attempt.source = _table_source(
            pd.DataFrame({role: table.numbers(column) for role, column in chosen.items()}), self.path.stem
        )


def _table_source(table: pd.DataFrame, title: str) -> Source:
    """Small tables of numbers are written out in scripts."""
    numbers = table.select_dtypes("number")
    columns = ", ".join(
        f"{name!r}: [{', '.join(map(repr, column.tolist())).replace('nan', 'np.nan')}]"
        for name, column in numbers.items()
    )
    return Source(numbers, title, f"pd.DataFrame({{{columns}}}, index={numbers.index.tolist()})")
