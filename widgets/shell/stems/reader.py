"""Reads a stem map under the choices of the loading panel."""

from copy import copy
from functools import partial
from pathlib import Path
from typing import Any

from ....core import read_points
from ....core.base.advice import speaking
from ....core.io.stems.file import PointFile
from ....core.io.stems.groupings import CENSUS
from ....core.io.stems.interpreting import Choices, Interpretation, interpret
from ....core.io.tables import Table
from ....core.io.typed import typed_choices
from ....core.io.vectors import is_vector
from ..loading.attempt import PLANTS, Attempt, Chosen, Field
from ..loading.fields import given, list_field, part_fields, text_file_fields, typed_window
from ..loading.files import call_text, main_file
from ..state import Source
from ..voice import LABELS, page_voice
from .filters import conditions, conditions_shown, filter_fields
from .groups import GROUP_ROLES, PICKS, choices_made, group_fields, part_shown, picked
from .levels import Level, Narrowing, Options
from .life import dead_left_out, life_fields, starts_with_the_living
from .positions import PARTNERS, position_fields, position_options, with_kind_spelled_out
from .roles import role_columns
from .several import OneOfSeveral

# The choices that name columns or their values, and so mean nothing in another sheet.
ABOUT_COLUMNS = (*PARTNERS, "species", "status", "alive", "plot", "census", "where")


class PointReader:
    """It keeps the parsed file, and the readings of the last call, since most of them are needed again."""

    def __init__(self, files: list[Path]) -> None:
        self.path = main_file(files)
        self._parsing: dict[str, Any] | None = None
        self._file: PointFile | None = None
        self._readings: dict[str, Interpretation] = {}

    def __call__(self, choices: Chosen, attempt: Attempt) -> None:
        attempt.fields = self._file_fields(choices)
        parsing = given(choices, "sheet", "layer", "encoding", "decimal")
        file = self._parsed(parsing)
        choices = with_kind_spelled_out(file.table, choices)
        attempt.preview, earlier, readings = file.table.cells, self._readings, dict[str, Interpretation]()

        def read(options: Options) -> Interpretation:
            key = repr((parsing, options))
            readings[key] = readings.get(key) or earlier.get(key) or interpret(file, Choices(**options))
            return readings[key]

        narrowing, found = Narrowing({}, {}, {}), None
        try:
            choices = choices | typed_choices(given(choices, "plot", "census", "alive"), file.table)
            narrowing = Narrowing(_options(file.table, choices), choices.get(PICKS, {}), choices.get(GROUP_ROLES, {}))
            options = narrowing.run(file.table, read)
            attempt.made = choices_made(narrowing.levels)
            options |= _on_the_dead(read(options), choices, attempt)
            found = read(options)
        finally:
            self._readings = readings or earlier
            self._describe(file.table, found or narrowing.latest, narrowing.levels, choices, attempt)
        attempt.left_out = found.left_out
        call = call_text(read_points, self.path, **parsing, **options)
        part = ", ".join(filter(None, [part_shown(narrowing.levels), *conditions_shown(choices)]))
        attempt.source = Source(found.pattern, self.path.stem, call, part=part)
        for level in narrowing.levels:
            if level.group.role == CENSUS and level.value in level.group.values and len(level.group.values) > 1:
                attempt.source = OneOfSeveral(
                    found.pattern, self.path.stem, call, part=part, census=level.value, censuses=level.group.values,
                    read=partial(copy(self).other_census, level, choices),
                )  # fmt: skip
                break

    @speaking(page_voice)
    def other_census(self, level: Level, choices: Chosen, label: str) -> Source:
        attempt = Attempt()
        self(choices | picked(level, label, choices), attempt)
        assert attempt.source is not None
        return attempt.source

    def _parsed(self, parsing: dict[str, Any]) -> PointFile:
        if self._file is None or parsing != self._parsing:
            self._file = PointFile.open(
                self.path, sheet=parsing.get("layer", parsing.get("sheet")), **given(parsing, "encoding", "decimal")
            )
            self._parsing, self._readings = parsing, {}
        return self._file

    def _describe(
        self, table: Table, found: Interpretation | None, levels: list[Level], choices: Chosen, attempt: Attempt
    ) -> None:
        """The controls, which must be there after a refusal too. They then rest on the last reading that worked."""
        known = found or next(reversed(self._readings.values()), None)
        attempt.columns = role_columns(table, known, levels, choices)
        attempt.fields = [
            *group_fields(levels, choices, is_read=found is not None),
            *life_fields(table, known, choices),
            *filter_fields(table, choices),
            *position_fields(table, known, choices),
            list_field("species", choices, table.columns, known and known.species, group=PLANTS),
            Field("keep_repeats", LABELS["keep_repeats"], choices.get("keep_repeats") is not False, group=PLANTS),
            *self._file_fields(choices),
        ]

    def _file_fields(self, choices: Chosen) -> list[Field]:
        name, parts = "layer" if is_vector(self.path) else "sheet", self._file.table.sheets if self._file else ()
        forgotten = dict.fromkeys(("sheet", "layer", *ABOUT_COLUMNS)) | {PICKS: {}, GROUP_ROLES: {}}
        chosen = {name: next(iter(given(choices, "layer", "sheet").values()), None)}
        fields = part_fields(name, chosen, parts, effect=lambda part, _: forgotten | {name: part})
        return fields + text_file_fields(choices, self.path)


def _options(table: Table, choices: Chosen) -> Options:
    """The user's choices as arguments of ``read_points``, apart from the dead and the picks among groups."""
    options = position_options(table, choices) | given(choices, "plot", "census")
    options |= {name: choices[name] for name in ("species", "status", "alive") if choices.get(name) is not None}
    if where := conditions(choices):
        options |= typed_choices({"where": where}, table)
    if choices.get("keep_repeats") is False:
        options["keep_repeats"] = False
    if (window := typed_window(choices.get("window"))) is not None:
        options["window"] = window
    return options


def _on_the_dead(found: Interpretation, choices: Chosen, attempt: Attempt) -> Options:
    if choices.get("keep_dead") is not None:
        return {} if choices["keep_dead"] else {"keep_dead": False}
    if not starts_with_the_living(found):
        return {}
    attempt.made.append(dead_left_out(found))
    return {"keep_dead": False}
