"""The fates and sizes of a linked pattern, which may also be one that the user made herself."""

from typing import Any, NamedTuple

import numpy as np

from ...base import checks
from ...base.arrays import Array
from ...base.complaints import advising
from ...base.errors import InputError
from ...base.notes import Note, doubt
from ...base.words import count, listing
from ...types.pattern import PointPattern, numeric_mark
from ...types.tabled import lost_fates
from .columns import FATE, FATES, SIZE_BEFORE, SPECIES, notes_on_fates


class Fates(NamedTuple):
    """Which plants had each fate. ``notes`` are the pattern's, with one on the plants that have none."""

    survived: Array
    died: Array
    recruited: Array
    notes: tuple[Note, ...]

    @property
    def at_first(self) -> Array:
        """Those alive at the first census."""
        return self.survived | self.died


def fates_of(linked: PointPattern, *needed: str) -> Fates:
    """It is an error if a selection took away one of the ``needed`` fates."""
    choices = listing(map(repr, FATES), "or")
    if FATE not in checks.instance("linked", linked, PointPattern).marks:
        raise InputError(
            f"These plants have no mark {FATE!r}. Join two censuses with link_censuses, or give each plant one of "
            f"{choices} in a mark of that name."
        )
    fate = linked.mark(FATE).astype("string").str.strip().str.lower().fillna("")
    if len(unknown := fate[~fate.isin([*FATES, ""])].unique()):
        raise InputError(
            f"The mark {FATE!r} holds {listing(map(repr, unknown))}, but each fate must be {choices}. Rename them, "
            "or leave them empty."
        )
    if lost := [name for name in lost_fates(linked.given_notes) if name in needed]:
        raise InputError(
            f"The selection left out the plants with the fate {listing(map(repr, lost))}, and this analysis needs "
            "them. Select by marks that every plant has, such as the species, and not by the fate or one date's size."
        )
    notes = notes_on_fates(linked)
    if missing := int(fate.eq("").sum()):
        notes += (doubt("fate_missing", f"Left out, with no fate: {count(missing, 'plant')}."),)
    survived, died, recruited = (fate.eq(name).to_numpy(dtype=bool) for name in FATES)
    return Fates(survived, died, recruited, notes)


def positive_mark(linked: PointPattern, name: str) -> Array:
    """A size or a time, with NaN where there is none. Field sheets write 0 or −9 for that."""
    if name not in linked.marks or linked.mark(name).isna().all():
        return np.full(len(linked), np.nan)
    values = numeric_mark(linked, name)
    return np.where(values > 0, values, np.nan)


def first_sizes(linked: PointPattern, purpose: str) -> Array:
    """For what cannot do without them. ``purpose`` starts the complaint."""
    sizes = positive_mark(linked, SIZE_BEFORE)
    if np.isnan(sizes).all():
        raise InputError(
            advising(
                f"{purpose} the sizes at the first census, and these plants have none.",
                script=f"Give them in the mark {SIZE_BEFORE!r}.",
                page="Read the censuses with their column of sizes, or widen the selection.",
            )
        )
    return sizes


def of_species(linked: PointPattern, species: Any) -> Array:
    """Which plants are of this species, or of one in this list. With None, all are."""
    if species is None:
        return np.ones(len(linked), dtype=bool)
    column = linked.mark(SPECIES)
    present = column.value_counts().loc[lambda counts: counts > 0].index.tolist()
    return column.isin([checks.option("species", name, present) for name in names_in(species)]).to_numpy()


def names_in(choice: Any) -> list[Any]:
    """One name, several or none."""
    return [] if choice is None else list(choice) if isinstance(choice, tuple | list) else [choice]
