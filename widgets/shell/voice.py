"""Advice on reading a file, in the words of the loading panel's controls."""

from collections.abc import Iterable, Mapping
from typing import Any

from ...core.base.advice import revoiced
from ...core.base.notes import GIVEN, Note, as_notes
from ...core.base.words import listing
from ...core.io.typed import as_typed
from .arguments import LABELS

__all__ = ["LABELS", "TICKS", "TOGETHER", "WORDS", "for_a_page", "page_voice"]

TOGETHER = "(all together)"
# Arguments of the analyses that a note may advise on, by the labels of their boxes under "More options".
TICKS = {"fill_holes": "Fill small holes"}
# The entries of a list that are not just their values.
WORDS: dict[str, dict[Any, str]] = {
    "degrees": {False: "lengths", True: "longitude, latitude"},
    "zero_is_missing": {True: "no position", False: "a position"},
    "decimal": {".": "point", ",": "comma"},
    "registration": {"centre": "centres of cells", "corner": "lower-left corners"},
    "as_classes": {True: "classes", False: "measurements"},
    "individuals": {True: "individuals", False: "cover or biomass"},
    "scale": {
        "braun-blanquet": "Braun-Blanquet",
        "domin": "Domin",
        "londo": "Londo",
        "van-der-maarel": "van der Maarel, 1–9",
        "percent": "per cent",
        "presence": "presence",
        "numbers": "plain numbers",
    },
    "conversion": {"percent": "per cent cover", "ordinal": "ordinal, 1–9", "presence": "presence"},
    "layers": {"merge": "merged", "add": "added up", "separate": "kept apart"},
    "positions": {True: "only plots that have one", False: "none: keep every plot"},
    "na_is_name": {False: "missing", True: "a name"},
    "abundance": {"": "(one for each row)"},
    "species": {"": "(none)"},
    "status": {"": "(none)"},
    "plot": {"all": TOGETHER},
    "census": {"all": TOGETHER},
}

FIRST_LOOK_STEPS = {
    "unit": "name the unit of the map in the page",
    "size_unit": "choose it under “Structure”, and ask for the first look there",
    "years": "set “Years” under “Censuses”",
}


def page_voice(options: Mapping[str, Any]) -> str:
    """
    >>> page_voice({"degrees": False, "keep_dead": False})
    'set “x and y are” to “lengths” and untick “Keep the dead”'
    """
    return listing(_step(name, value) for name, value in options.items())


def for_a_page(notes: Iterable[str]) -> tuple[Note, ...]:
    """Data that were read in Python advise on arguments, and have no loading panel until their file is opened."""
    return tuple(
        note if note.code == GIVEN else Note(_in_page_words(note), note.code, note.weight) for note in as_notes(notes)
    )


def _in_page_words(text: str) -> str:
    return revoiced(revoiced(text, LABELS, _after_opening), TICKS, _among_options)


def _among_options(options: Mapping[str, Any]) -> str:
    steps = (f"{'tick' if value else 'untick'} “{TICKS[name]}”" for name, value in options.items())
    return f"{listing(steps)} under “More options”"


def _after_opening(options: Mapping[str, Any]) -> str:
    return f"open the file here and {page_voice(options)}"


def _step(name: str, value: Any) -> str:
    control = f"“{LABELS.get(name, name)}”"
    if name == "alive":
        return f"leave only the living ticked under {control}"
    if name == "where":
        conditions = {} if value is ... else value
        each = listing(f"on {column!r} for “{as_typed(wanted)}”" for column, wanted in conditions.items())
        return f"add a {control} {each}".rstrip()
    if name in ("variables", "not_variables"):
        return f"pick {'it' if value is ... else listing(f'“{one}”' for one in value)} under {control}"
    if value is ...:
        return f"set {control}"
    if name in ("keep_dead", "keep_repeats", "guess_nodata"):
        return f"{'tick' if value else 'untick'} {control}"
    return f"set {control} to “{WORDS.get(name, {}).get(value, value)}”"


def first_look_voice(options: Mapping[str, Any]) -> str:
    """For a first look that is downloaded from a page. It takes these from the tab that it was asked for in."""
    return listing(FIRST_LOOK_STEPS.get(name) or _step(name, value) for name, value in options.items())
