"""Which plant of the first census is which of the second."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ....base.arrays import Array
from ....base.errors import InputError
from ....base.notes import Note, doubt, remark
from ....base.words import length, percent
from ....io.stems.states import ALIVE, DEAD
from .assignment import cheapest_pairs
from .by_position import Likeness, nearest_pairs, paired_by_position, shift_between, tolerance_for
from .frames import Move, is_placed
from .plants import lives, positions

# What a spreadsheet makes of tags such as 3-12, MAR1 or a long number.
ALTERED = (
    r"(?i)\d{4}-\d\d-\d\d.*|\d\d?[-/. ][a-zä]{3}\.?|[a-zä]{3}[-/. ]\d\d|\d+[/.]\d+[/.]\d+|\d[.,]?\d*e\+\d+|\d{6}0{5,}"
)
# Linking by position is doubted from these shares of plants that find a partner by chance, or have two.
MOST_BY_CHANCE, MOST_CONTESTED = 0.3, 0.06
MOST_PAIRS_OF_A_PLANT = 100


@dataclass(eq=False)
class Pairs:
    """Rows of the ``early`` and ``late`` plants. ``move`` brings the second census onto the first, if it lay elsewhere.

    ``odd`` has rows of the early plants by their problem.
    """

    early: Array
    late: Array
    tolerance: float
    move: Move | None = None
    odd: dict[str, Array] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)


def pairs_by_tag(first: pd.DataFrame, second: pd.DataFrame, spacing: float, tolerance: float | None) -> Pairs:
    """Plants whose tag is missing, repeated or spoilt are then paired by position."""
    sure = [plants[(plants["key"] >= 0) & ~plants["is_repeated"]] for plants in (first, second)]
    early, late = _same_key(*sure)
    move = _move(positions(second)[late], positions(first)[early], spacing)
    second = moved(second, move)
    distances = _distances(first, second, early, late)
    tolerance = tolerance or tolerance_for(distances[np.isfinite(distances)], spacing)
    # The tag of a dead tree may have been hung on a new one.
    is_reused = (first["state"].to_numpy()[early] == DEAD) & (distances > max(spacing, tolerance))
    pairs = Pairs(early[~is_reused], late[~is_reused], tolerance, move)
    likeness = Likeness(first, second, pairs.early, pairs.late)
    _add_repeated(pairs, first, second, likeness, max(spacing, tolerance))
    _add_untagged(pairs, first, second, likeness)
    return pairs


def pairs_by_position(
    first: pd.DataFrame, second: pd.DataFrame, spacing: float, tolerance: float | None, unit: str
) -> Pairs:
    if first.empty or second.empty:
        return Pairs(np.empty(0, dtype=int), np.empty(0, dtype=int), spacing)
    old, new = _placed(first), _placed(second)
    if old.empty or new.empty:
        raise InputError("One census has no positions, and no tags link it to the other. Name the tags with by.")
    shift = shift_between(positions(old), positions(new), spacing)
    early, late = nearest_pairs(positions(old), positions(new) + shift)
    early, late = old.index.to_numpy()[early], new.index.to_numpy()[late]
    move = _move(positions(second)[late], positions(first)[early], spacing, least_pairs=10)
    second = moved(second, move)
    new, likeness = second.loc[new.index], Likeness(first, second, early, late)
    tolerance = tolerance or tolerance_for(_distances(first, second, early, late), spacing)
    found = paired_by_position(old, new, likeness, tolerance)
    pairs = Pairs(found.early, found.late, tolerance, move, {"uncertain": found.early[found.is_contested]})
    text = (
        f"Plants were linked by position, one to one within {length(tolerance, unit)}, helped by any species and sizes."
    )
    pairs.notes.append(remark("linked_by", text))
    # Moved beyond the tolerance, a plant can find a partner only by chance.
    sample = old.iloc[:: len(old) // 5000 + 1]
    astray = sample.assign(x=sample["x"] + 1.9 * tolerance, y=sample["y"] + 1.2 * tolerance)
    by_chance = len(paired_by_position(astray, new, likeness, tolerance).early) / len(sample)
    contested = found.is_contested.sum() / len(old)
    if by_chance > MOST_BY_CHANCE or contested > MOST_CONTESTED:
        text = (
            f"Linking by position is unsafe here: {percent(by_chance)} of the plants would find a partner by chance, "
            f"and {percent(contested)} have two that fit about as well. Deaths and recruits may be wrong. Link by tag, "
            "or check that both maps have the same origin and axes."
        )
        pairs.notes.append(doubt("positions_unsafe", text))
    return pairs


def moved(plants: pd.DataFrame, move: Move | None) -> pd.DataFrame:
    if move is None:
        return plants
    x, y = move(positions(plants)).T
    return plants.assign(x=x, y=y)


def _placed(plants: pd.DataFrame) -> pd.DataFrame:
    return plants[is_placed(positions(plants))]


def _distances(first: pd.DataFrame, second: pd.DataFrame, early: Array, late: Array) -> Array:
    return np.asarray(np.hypot(*(positions(first)[early] - positions(second)[late]).T))


def _same_key(first: pd.DataFrame, second: pd.DataFrame) -> tuple[Array, Array]:
    both = first[["key"]].reset_index().merge(second[["key"]].reset_index(), on="key")
    return both["index_x"].to_numpy(), both["index_y"].to_numpy()


def _move(source: Array, target: Array, spacing: float, least_pairs: int = 3) -> Move | None:
    """None unless the plants as a whole lie elsewhere, by more than they scatter."""
    placed = is_placed(source) & is_placed(target)
    if placed.sum() < least_pairs:
        return None
    source, target = source[placed], target[placed]
    move, apart = Move.fitted(source, target), np.median(np.hypot(*(source - target).T))
    return move if apart > max(1.5 * np.median(move.misses(source, target)), 0.02 * spacing) else None


def _add(pairs: Pairs, early: Array, late: Array) -> None:
    pairs.early, pairs.late = np.append(pairs.early, early), np.append(pairs.late, late)


def _add_repeated(pairs: Pairs, first: pd.DataFrame, second: pd.DataFrame, likeness: Likeness, reach: float) -> None:
    keys = np.union1d(*(plants["key"][plants["is_repeated"]] for plants in (first, second)))
    old, new = (plants[plants["key"].isin(keys)] for plants in (first, second))
    if (old["key"].value_counts() * new["key"].value_counts()).sum() > MOST_PAIRS_OF_A_PLANT * max(len(first), 100):
        raise InputError(
            f"The tags name no single plants: one of them stands in {old['key'].value_counts().max():,} places. "
            "Give by the column of tags, or a list such as ['quadrat', 'tag'], or 'position'."
        )
    early, late = _same_key(old, new)
    costs = np.nan_to_num(_distances(first, second, early, late) / reach, nan=0.5) + likeness.costs(early, late) / 100
    chosen = cheapest_pairs(early, late, costs, 1.2)
    _add(pairs, early[chosen], late[chosen])


def _add_untagged(pairs: Pairs, first: pd.DataFrame, second: pd.DataFrame, likeness: Likeness) -> None:
    """Two sound tags at one spot stay two plants, since a recruit may stand where a tree died."""
    old, new = _placed(first.drop(pairs.early)), _placed(second.drop(pairs.late))
    if old.empty or new.empty:
        return
    found = paired_by_position(old, new, likeness, pairs.tolerance)
    old, new = first.loc[found.early], second.loc[found.late]
    is_spoilt = _lacks_a_tag(old) | _lacks_a_tag(new)
    _add(pairs, found.early[is_spoilt], found.late[is_spoilt])
    is_alike = (likeness.costs(found.early, found.late) < 4) & lives(old) & (new["state"] == ALIVE).to_numpy()
    pairs.odd |= {"tag_mended": found.early[is_spoilt], "retagged": found.early[is_alike & ~is_spoilt]}


def _lacks_a_tag(plants: pd.DataFrame) -> Array:
    is_altered = plants["tag"].astype(str).str.fullmatch(ALTERED)
    return ((plants["key"] < 0) | plants["is_repeated"] | is_altered).to_numpy(dtype=bool)
