"""The unit of a stand's diameters. A wrong guess makes the basal area wrong a hundredfold."""

import re
from dataclasses import dataclass

import numpy as np

from ...base import checks
from ...base.arrays import Array
from ...base.notes import Note, doubt, remark, with_code
from ...base.units import METRES, hectares
from ...base.words import figure, listing
from ...types.pattern import PointPattern
from .sizes import DIAMETER, GIRTH, UNNAMED, meaning_of, words_of

UNKNOWN = "unknown"
UNIT_NAMES = {"mm": "mm", "cm": "cm", "dm": "dm", "m": "m", "in": "inches", "ft": "feet"}
_SPELLINGS = {
    "mm": r"mm|millimet\w+|мм",
    "cm": r"cms?|centimet\w+|см|厘米",
    "dm": r"dm",
    "m": r"m|met(re|er|ro)s?",
    "ft": r"ft|feet",
    "in": r"in$|inch(es)?",
}
_FORESTGEO_COLUMNS = {"pom", "hom", "dfstatus", "exactdate", "stemtag", "stemid", "treeid", "censusid"}
FORESTGEO_LEAST_MM = 10
# Diameters in metres, and basal areas in m²/ha. The usual basal areas span less than the factor between two units.
LEAST_MEDIAN, USUAL_THICK, THICKEST = 0.004, 2.0, 5.0
LEAST_USUAL_BASAL_AREA, MOST_USUAL_BASAL_AREA, MOST_BASAL_AREA = 1.5, 120.0, 300.0


@dataclass(frozen=True)
class Diameters:
    """``values`` are in cm where the ``unit`` of the mark is known, and else as they were."""

    values: Array
    unit: str | None = None
    is_girth: bool = False
    # "given", "name" or "values".
    evidence: str | None = None
    notes: tuple[Note, ...] = ()
    are_of_stems: bool = True


def diameters_of(pattern: PointPattern, name: str, sizes: Array, unit: str | None, girth: bool | None) -> Diameters:
    checks.option("size_unit", unit, [None, *UNIT_NAMES, UNKNOWN])
    checks.option("girth", girth, [None, True, False])
    meaning = meaning_of(name)
    is_vouched_for = girth is not None or (meaning == UNNAMED and unit in UNIT_NAMES)
    if meaning not in (DIAMETER, GIRTH) and not is_vouched_for:
        remedy = " If it is one, state its unit." if meaning == UNNAMED else ""
        text = f"By its name, {name!r} is no diameter or girth of a stem, so there is no basal area.{remedy}"
        return Diameters(sizes, notes=(remark("not_a_diameter", text),), are_of_stems=False)
    is_girth = meaning == GIRTH if girth is None else bool(girth)
    values = sizes / np.pi if is_girth else sizes
    notes = [remark("girths", f"The values of {name} are girths, and were divided by π.")] if is_girth else []
    named = _named_unit(pattern, name)
    if unit in UNIT_NAMES and named is not None and named != unit:
        text = f"The data give {name} in {UNIT_NAMES[named]}, but {UNIT_NAMES[unit]} was chosen. Check the unit."
        notes.append(doubt("size_unit_overruled", text))
    unit, evidence = unit or named, "given" if unit else "name" if named else "values"
    if np.isfinite(values).any():
        stand = _Stand(pattern, name, values[np.isfinite(values)])
        unit, said = stand.guessed_unit() if unit is None else (unit, stand.on_stated_unit(unit, evidence))
        notes += said
    if unit is None or unit == UNKNOWN:
        return Diameters(values, None, is_girth, None, tuple(notes))
    return Diameters(values * (METRES[unit] / METRES["cm"]), unit, is_girth, evidence, tuple(notes))


def _named_unit(pattern: PointPattern, name: str) -> str | None:
    """In the mark's name, or in the heading that a reader renamed to "dbh"."""
    if name == "dbh":
        return next((unit for unit in UNIT_NAMES if with_code(pattern.given_notes, f"dbh_in_{unit}")), None)
    # "At 1.3 m" is where the stem was measured.
    words = re.sub(r"\b(1 30?|1 37|1 4) m\b|\b13[07] cm\b|\b4 5 (ft|feet)\b", "", words_of(name)).strip()
    words = re.sub(r"^(dbh|gbh|bhd|dap|diam)(?=[cm]m\b)", r"\1 ", words)
    return next((unit for unit, spelling in _SPELLINGS.items() if re.search(rf" ({spelling})\b", words)), None)


class _Stand:
    """What the known diameters would mean in each unit."""

    def __init__(self, pattern: PointPattern, name: str, diameters: Array) -> None:
        self.pattern, self.name, self.diameters = pattern, name, diameters
        # One mistyped value must not decide the unit.
        self.median, self.thick = np.quantile(diameters, [0.5, 0.99], method="lower")
        area = hectares(pattern.window.area, pattern.unit) or np.nan
        self.cross_sections = np.pi / 4 * np.sum(np.minimum(diameters, 3 * self.thick) ** 2) / area

    def basal_area(self, unit: str) -> float:
        return float(self.cross_sections * METRES[unit] ** 2)

    def is_possible(self, unit: str) -> bool:
        is_of_trees = self.median * METRES[unit] >= LEAST_MEDIAN and self.thick * METRES[unit] <= THICKEST
        return bool(is_of_trees and not self.basal_area(unit) > MOST_BASAL_AREA)

    def is_usual(self, unit: str) -> bool:
        is_stocked = LEAST_USUAL_BASAL_AREA <= self.basal_area(unit) <= MOST_USUAL_BASAL_AREA
        return bool(is_stocked and self.thick * METRES[unit] <= USUAL_THICK)

    def on_stated_unit(self, unit: str, evidence: str) -> list[Note]:
        if unit == UNKNOWN:
            return [remark("size_unit_unknown", f"The unit of {self.name} is not known, so there is no basal area.")]
        source = "as given" if evidence == "given" else "as the data state"
        said = f"The values of {self.name} are taken in {UNIT_NAMES[unit]}, {source}."
        is_too_low = self.basal_area(unit) < LEAST_USUAL_BASAL_AREA / 3 and self.median * METRES[unit] < 0.01
        if self.is_possible(unit) and not is_too_low:
            return [remark("size_unit", said)]
        middle = figure(100 * self.median * METRES[unit])
        stock = "" if np.isnan(self.cross_sections) else f" and the basal area {figure(self.basal_area(unit))} m²/ha"
        text = f"{said} The median diameter is then {middle} cm{stock}, which is hardly a stand. Check the unit."
        return [doubt("size_unit_unlikely", text)]

    def guessed_unit(self) -> tuple[str | None, list[Note]]:
        # Values cannot tell inches from centimetres, so the unit of the map does.
        is_imperial = self.pattern.unit in ("ft", "yd", "in")
        possible = [unit for unit in ("in" if is_imperial else "cm", "mm", "m") if self.is_possible(unit)]
        usual = [unit for unit in possible if self.is_usual(unit)]
        if "mm" in possible and self._is_forestgeo():
            unit, why = "mm", "as is usual in ForestGEO's tables"
        elif len(usual) == 1:
            unit, why = usual[0], "which gives a usual basal area"
        elif len(possible) == 1:
            unit, why = possible[0], "which suits their size"
        else:
            text = (
                f"The unit of {self.name} is not stated, and its values do not tell it, so there is no basal area."
                f"{self._otherwise(possible)} State the unit."
            )
            return None, [doubt("size_unit_unknown", text)]
        rivals = [other for other in ("mm", "cm", "in", "m") if other != unit and self._is_rival(other)]
        text = (
            f"The unit of {self.name} is not stated. It was taken to be {UNIT_NAMES[unit]}, {why}."
            f"{self._otherwise(rivals)} State the unit to be sure."
        )
        return unit, [doubt("size_unit_guessed", text)]

    def _is_rival(self, unit: str) -> bool:
        return self.is_possible(unit) and self.basal_area(unit) > LEAST_USUAL_BASAL_AREA / 30

    def _is_forestgeo(self) -> bool:
        columns = _FORESTGEO_COLUMNS & {str(name).lower() for name in self.pattern.marks}
        return len(columns) >= 3 and np.quantile(self.diameters, 0.05) >= FORESTGEO_LEAST_MM

    def _otherwise(self, units: list[str]) -> str:
        if not units or np.isnan(self.cross_sections):
            return ""
        each = (f"{figure(self.basal_area(unit), 2)} m²/ha in {UNIT_NAMES[unit]}" for unit in units)
        return f" The basal area would be {listing(each)}."
