"""The loading panel's fields for a picture or a grid."""

from pathlib import Path
from typing import Any

from .... import core
from ....core.io.files import R_DATA, existing, kind_of
from ....core.io.images import band_choices
from ....core.io.r_files import read_r_image
from ....core.io.tables import read_table
from ..loading.attempt import POSITIONS, Attempt, Chosen, Field
from ..loading.fields import given, list_field, text_field, unit_field
from ..loading.files import main_file, source_from
from ..voice import LABELS


class ImageReader:
    def __init__(self, files: list[Path]) -> None:
        self.path = main_file(files)

    def __call__(self, choices: Chosen, attempt: Attempt) -> None:
        attempt.fields = [
            *self._value_fields(choices, attempt),
            text_field("nodata", choices, "such as 0 or -9999"),
            Field("guess_nodata", LABELS["guess_nodata"], choices.get("guess_nodata") is not False),
            text_field("pixel_size", choices, "on the ground; empty for the file's own", group=POSITIONS),
            unit_field(choices),
        ]
        options = given(choices, "band", "unit", "registration")
        options |= {name: typed_number(name, text) for name, text in given(choices, "pixel_size", "nodata").items()}
        if choices.get("guess_nodata") is False:
            options["guess_nodata"] = False
        attempt.source = source_from(core.read_image, self.path, **options)

    def _value_fields(self, choices: Chosen, attempt: Attempt) -> list[Field]:
        kind = kind_of(existing(self.path))
        if holds_r_image(self.path):
            return [text_field("band", choices, "the name of an image in the file")]
        if kind not in ("text", "spreadsheet", R_DATA):
            return [list_field("band", choices, band_choices(self.path) if kind == "image" else [])]
        table = read_table(self.path)
        attempt.preview = table.cells
        return [list_field("band", choices, table.columns), list_field("registration", choices, group=POSITIONS)]


def holds_r_image(file: Path) -> bool:
    return kind_of(existing(file)) == R_DATA and read_r_image(file, None) is not None


def typed_number(name: str, text: Any) -> float:
    try:
        return float(str(text).replace(",", "."))
    except ValueError:
        raise core.InputError(f"“{LABELS[name]}” is {text!r}, but must be a number.") from None
