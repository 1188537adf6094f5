"""The marks and the notes that a linked pattern takes over from its censuses."""

import numpy as np
import pandas as pd

from ....base.notes import Note, remark, without_code
from ....io.censuses.census import Census, stacked
from ....types.marks import without_the_unit
from ..columns import FATE, PROBLEM, RECRUITED, SIZE_AFTER, SIZE_BEFORE, SPECIES, TAG, YEARS
from .histories import Histories
from .problems import MEANING
from .tags import Tags

# Linking has dealt with what these say, or says it anew.
_SETTLED = ("dead_included", "left_out_dead", "none_dead", "window_guessed", "columns_used", "no_status_found")
_OURS = (FATE, SIZE_BEFORE, SIZE_AFTER, YEARS, PROBLEM, MEANING, "x", "y")


def written_tags(census: Census, tags: Tags | None, side: int) -> pd.Series:
    """Those of several columns are joined by hyphens."""
    columns = [pair[side] for pair in tags.columns] if tags else []
    if len(columns) < 2:
        return census.marks[columns[0]] if columns else pd.Series(None, index=census.marks.index, dtype=object)
    first, *others = (census.table.labels(column) for column in columns)
    return first.str.cat(others, sep="-")


def with_first_names(plants: Histories) -> list[Note]:
    """Write the second census's species as the first does, where case differs or one has codes and the other names."""
    old, new = plants.old["species"], plants.new["species"]
    both = old.notna() & new.notna()
    spelled = {name.casefold(): name for name in old.dropna().unique()}
    known = set(old.dropna().unique())
    names = {name: spelled.get(name.casefold(), name) for name in new.dropna().unique() if name not in known}
    notes = []
    if both.sum() >= 10 and new[both].str.casefold().isin(spelled).mean() < 0.5:
        names |= old[both].groupby(new[both]).agg(lambda own: own.mode().iloc[0]).to_dict()
        text = "The censuses name the species differently, so the survivors were used to give all the first's names."
        notes.append(remark("species_renamed", text))
    plants.new["species"] = new.map(names).where(new.isin(names), new)
    return notes


def marks_of(
    plants: Histories, first: Census, second: Census, tags: Tags | None, sizes: list[str | None]
) -> pd.DataFrame:
    """Those of the first census, and a recruit's from the second. ``sizes`` names the column of each."""
    is_late = (plants.fate == RECRUITED) | ~plants.is_listed[0]
    same = {late: early for early, late in (*(tags.columns if tags else ()), sizes) if early and late}
    late_marks = second.marks.rename(columns={late: early for late, early in same.items() if early not in second.marks})
    parts = [
        first.marks.iloc[plants.old["row"][~is_late].astype(int)],
        late_marks.iloc[plants.new["row"][is_late].astype(int)],
    ]
    marks = stacked(parts).set_axis(np.argsort(is_late, kind="stable")).sort_index()
    if sizes[0] is not None:
        marks[sizes[0]] = np.where(is_late, plants.after, plants.before)
    if SPECIES in marks:
        labels = plants.old["species"].where(~is_late & plants.old["species"].notna(), plants.new["species"])
        is_coded = marks[SPECIES].dtype.kind in "fiu"
        marks[SPECIES] = pd.to_numeric(labels, errors="coerce") if is_coded else labels.astype(object)
    if tags and tags.columns and (TAG not in marks or len(tags.columns) > 1):
        marks = marks.rename(columns={TAG: f"{TAG} (as read)"})
        marks[TAG] = plants.old["tag"].where(~is_late, plants.new["tag"]).infer_objects()
    renamed = {name: f"{name} (as read)" for name in _OURS}
    return pd.DataFrame({renamed.get(name, name): _of_one_type(column) for name, column in marks.items()}, marks.index)


def inherited_notes(first: Census, second: Census) -> list[Note]:
    early, late = (without_code(one.notes, *_SETTLED) for one in (first, second))
    named = {
        "Both censuses": [note for note in early if note in late],
        "First census": [note for note in early if note not in late],
        # Its sizes are brought into the unit of the first.
        "Second census": [note for note in without_the_unit(late) if note not in early],
    }
    return [Note(f"{name}: {note}", note.code, note.weight) for name, notes in named.items() for note in notes]


def _of_one_type(column: pd.Series) -> pd.Series:
    """One census may have numbers where the other has text."""
    if column.dtype != object or not pd.api.types.infer_dtype(column).startswith("mixed"):
        return column
    return column.map(lambda value: str(value).removesuffix(".0"), na_action="ignore")
