"""The loading panel's fields for a map that is to lie under the stems."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from .... import core
from ....core.base.words import count, listing, percent
from ....core.io.covariates.reader import RASTER, SHAPES, TABLE, form_of
from ....core.io.covariates.tables import axes_of
from ....core.io.covariates.values import value_columns
from ....core.io.files import kind_of
from ....core.io.images import band_choices
from ....core.io.tables import Table, frame_table, read_table
from ....core.io.vectors import read_features
from ....core.points.habitat.covariates.laying import Laid, laid
from ..describing import describe
from ..jobs.recipe import window_code
from ..loading.attempt import POSITIONS, Attempt, Chosen, Field
from ..loading.fields import given, list_field, part_fields, text_field, text_file_fields, unit_field
from ..loading.files import call_text, main_file
from ..state import Source
from .images import typed_number

_OF_POSITIONS = ("x", "y", "registration", "y_runs", "crs", "unit")
_OF_TEXT = ("sheet", "encoding", "decimal")


class CovariateReader:
    """The title of the source that it gives is the map's name."""

    def __init__(self, files: list[Path], pattern: core.PointPattern) -> None:
        self.path, self.pattern = main_file(files), pattern

    def __call__(self, choices: Chosen, attempt: Attempt) -> None:
        attempt.fields = text_file_fields(choices, self.path)
        form = form_of(self.path, **given(choices, *_OF_TEXT))
        column = {RASTER: self._raster, TABLE: self._table, SHAPES: self._shapes}[form](choices, attempt)
        name = " ".join(str(choices.get("title") or "").split()) or column or self.path.stem
        attempt.fields = [
            Field("title", "Name", choices.get("title") or "", hint=name),
            *attempt.fields,
            list_field("as_classes", choices),
            text_field("nodata", choices, "such as 0 or -9999"),
            text_field("crs", choices, "the file's own, or such as EPSG:32617", group=POSITIONS),
            unit_field(choices),
        ]
        options = _options(choices)
        if form == SHAPES:
            options = {key: option for key, option in options.items() if key not in _OF_TEXT}
        plot, plot_code = _bare_plot(self.pattern)
        image = core.read_covariate(self.path, plot, **options)
        under = laid(self.pattern, image, f"“{name}”")
        start, file_name, rest = call_text(core.read_covariate, self.path, **options).partition(repr(self.path.name))
        attempt.source = Source(image, name, f"{start}{file_name}, {plot_code}{rest}")
        attempt.notes, attempt.description = under.notes, _description(name, image, under)
        attempt.chart = core.covariate_values(self.pattern, image, name=name).chart()

    def _raster(self, choices: Chosen, attempt: Attempt) -> None:
        bands = band_choices(self.path) if kind_of(self.path) == "image" else []
        attempt.fields += [list_field("value", choices, bands), _extent_field(choices)]

    def _table(self, choices: Chosen, attempt: Attempt) -> str | None:
        table = read_table(self.path, **given(choices, *_OF_TEXT))
        attempt.preview, found, columns = table.cells, ["", ""], table.columns
        sheets = part_fields("sheet", choices, table.sheets)
        # The reading says what is wrong, once the fields are there to mend it.
        with suppress(core.InputError):
            table, *found, _ = axes_of(table, choices.get("x"), choices.get("y"))
        for axis, column in zip("xy", found, strict=True):
            attempt.fields.append(list_field(axis, choices, columns, column or None, group=POSITIONS))
        attempt.fields += [
            list_field("registration", choices, group=POSITIONS),
            list_field("y_runs", choices, ["north", "south"], group=POSITIONS),
            _extent_field(choices),
            *sheets,
        ]
        return _offer_columns(table, found, choices, attempt)

    def _shapes(self, choices: Chosen, attempt: Attempt) -> str | None:
        features = read_features(self.path, layer=choices.get("layer"))
        attempt.fields = part_fields("layer", choices, features.layers)
        if not len(features.attributes.columns):
            return None
        table = frame_table(features.attributes, features.name)
        attempt.preview = table.cells
        return _offer_columns(table, (), choices, attempt)


def _offer_columns(table: Table, taken: Sequence[str], choices: Chosen, attempt: Attempt) -> str | None:
    """Gives the one in use."""
    columns = value_columns(table, taken)
    found = next((column for column in columns if table.cells[column].nunique() > 1), None)
    attempt.fields.append(list_field("value", choices, columns, found))
    return choices.get("value") or found


def _extent_field(choices: Chosen) -> Field:
    note = "Its outer edges, where it does not lie right: xmin, ymin, xmax, ymax."
    return text_field("extent", choices, "the file's own", note=note, group=POSITIONS)


def _options(choices: Chosen) -> dict[str, Any]:
    options = given(choices, "value", "as_classes", "layer", *_OF_POSITIONS, *_OF_TEXT)
    if "nodata" in given(choices, "nodata"):
        options["nodata"] = typed_number("nodata", choices["nodata"])
    if text := str(choices.get("extent") or "").strip():
        options["extent"] = tuple(typed_number("extent", part) for part in text.replace(",", " ").split())
    return options


def _bare_plot(pattern: core.PointPattern) -> tuple[core.PointPattern, str]:
    """All that the reading needs of the stem map, and its code. It gives the same map after any change to the plot."""
    window, unit, crs = pattern.window, pattern.unit, pattern.crs
    code = f"core.PointPattern([], {window_code(window)}, unit={unit!r}{f', crs={crs!r}' if crs else ''})"
    return core.PointPattern([], window, unit=unit, crs=crs), code


def _description(name: str, image: core.Image, under: Laid) -> str:
    if classes := under.image.classes:
        holds = f"{count(len(classes), 'class', 'classes')} ({listing(classes.values(), most=4)})"
    else:
        values = under.image.values[under.areas > 0]
        holds = f"values from {values.min():.5g} to {values.max():.5g}"
    share = "all" if under.is_whole else percent(under.areas.sum() / under.plot.area)
    return f"“{name}”, {describe(image)}, with {holds} on {share} of the plot"
