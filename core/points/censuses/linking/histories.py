"""Each plant at both dates: its fate, its sizes, its interval, and what is odd about it."""

import numpy as np
import pandas as pd

from ....base.arrays import Array
from ....base.errors import InputError
from ....base.words import figure
from ....io.stems.states import ALIVE, DEAD, MISSED, PRIOR, STEM_GONE
from ..columns import DIED, GREW, OTHER_STEM, RECRUITED, SHRANK, SURVIVED
from . import sizes
from .dates import intervals
from .frames import is_placed
from .pairs import Pairs, moved
from .plants import has_been_there, lives, positions

# In mean spacings.
LEAST_MOVE = 0.1


class Histories:
    """``old`` and ``new`` have a row for each plant, which is blank where that census has none.

    ``fate`` is "" for a plant that has none, and ``odd`` says which plants have each problem.
    """

    def __init__(self, first: pd.DataFrame, second: pd.DataFrame, pairs: Pairs) -> None:
        partners = np.full(len(first), -1)
        partners[pairs.early] = pairs.late
        further = np.delete(np.arange(len(second)), pairs.late)
        self.old = first.reindex(np.arange(len(first) + len(further)))
        self.new = moved(second, pairs.move).reindex(np.append(partners, further)).reset_index(drop=True)
        self.is_listed = self.old["state"].notna().to_numpy(), self.new["state"].notna().to_numpy()
        self.xy = np.where(is_placed(positions(self.old))[:, None], positions(self.old), positions(self.new))
        self.odd: dict[str, Array] = {code: self.old.index.isin(rows) for code, rows in pairs.odd.items()}
        self.fate = self._fates()
        self.before, self.after = (one["size"].where(one["state"] == ALIVE).to_numpy() for one in (self.old, self.new))

    def leave_out(self, problem: str, plants: Array) -> None:
        self.odd[problem] = plants & (self.fate != "")
        self.fate = np.where(plants, "", self.fate)

    def follow_stems(self, second_rows: pd.DataFrame) -> None:
        """Growth is that of the stem that was largest at first, wherever it was measured again."""
        living = second_rows[(second_rows["state"] == ALIVE) & (second_rows["stem"] >= 0)]
        again = self.old["stem"].map(living.drop_duplicates("stem", keep=False).set_index("stem")["size"]).to_numpy()
        is_measured = np.isfinite(self.before + self.after) & (self.old["stem"] >= 0).to_numpy()
        self.after = np.where(is_measured & np.isfinite(again), again, self.after)
        self.odd[OTHER_STEM] = is_measured & np.isnan(again) & (self.old["stem"] != self.new["stem"]).to_numpy()

    def years(self) -> Array | None:
        """None where the censuses have no dates, or the same."""
        years, is_odd = intervals(self.old["time"].to_numpy(), self.new["time"].to_numpy(), self.xy)
        if years is not None and (usual := float(np.median(years))) < 0:
            raise InputError(
                f"The censuses are in the wrong order: by their dates, the second is {figure(-usual)} years before the "
                "first. Exchange them."
            )
        self.odd["odd_date"] = is_odd & (self.fate != "")
        return years

    def check_identities(self, spacing: float, tolerance: float, by_tag: bool) -> None:
        old, new, has_fate = self.old, self.new, self.fate != ""
        found = {
            "changed_species": (old["species"] != new["species"]) & old["species"].notna() & new["species"].notna()
        }
        if by_tag:
            found["moved"] = np.hypot(old["x"] - new["x"], old["y"] - new["y"]) > max(
                LEAST_MOVE * spacing, 1.5 * tolerance
            )
            found["repeated_tag"] = old["is_repeated"].eq(True) | new["is_repeated"].eq(True)
            found["repeated_row"] = (old["rows"] > 1) | (new["rows"] > 1)
            found["no_tag"] = (old["key"] < 0) | (new["key"] < 0)
            self.odd["tag_mended"] = self.odd.get("tag_mended", False) & ~found["no_tag"].to_numpy()
        found["no_stem"] = (old["state"] == STEM_GONE) | (new["state"] == STEM_GONE)
        if (new["state"] == DEAD)[lives(old)].any():
            found["unlisted"] = new["state"].isna() & (self.fate == DIED)
        self.odd |= {code: np.asarray(plants) & has_fate for code, plants in found.items()}

    def repeated_tags(self) -> pd.Series:
        """As written in the census that repeats them. One of their plants may have another tag in the other."""
        return pd.Series([tag for one in (self.old, self.new) for tag in one["tag"][one["is_repeated"].eq(True)]])

    def check_sizes(self, have_status: tuple[bool, bool]) -> None:
        before, after, has_fate = self.before, self.after, self.fate != ""
        is_other_stem = self.odd.get(OTHER_STEM, np.zeros_like(has_fate))
        gain = sizes.greatest_gain(before, after, self.old["species"].where(self.is_listed[0], self.new["species"]))
        changes = (after - before)[np.isfinite(after - before)]
        growth = max(float(np.median(changes)), 0) if len(changes) else 0.0
        least = np.nanmin(before) if np.isfinite(before).any() else np.nan
        is_blank = [
            (plants["state"] == ALIVE).to_numpy() & np.isnan(own) & np.isfinite(other) & (not has_status)
            for plants, own, other, has_status in
            zip((self.old, self.new), (before, after), (after, before), have_status, strict=True)
        ]  # fmt: skip
        found = {
            SHRANK: sizes.shrank(before, after) & ~is_other_stem,
            GREW: (after - before > gain) & (after > 1.25 * before) & ~is_other_stem,
            "large_recruit": (self.fate == RECRUITED) & (after > least + gain),
            "unmeasured": is_blank[0] | is_blank[1],
            "under_size_limit": sizes.under_the_limit(before, after, ~self.is_listed[1], growth)
            | sizes.under_the_limit(after, before, ~self.is_listed[0], 0.0),
        }
        self.odd |= {code: plants & has_fate for code, plants in found.items()}

    def _fates(self) -> Array:
        was, now, early, late = lives(self.old), lives(self.new), self.old["state"], self.new["state"]
        is_missed = (was & late.isin([MISSED, PRIOR]).to_numpy()) | (early == MISSED).to_numpy()
        is_new = ~has_been_there(self.old)
        revived = (early == DEAD).to_numpy() & (late == ALIVE).to_numpy()
        self.odd |= {"missed": is_missed, "revived": revived, "never_alive": is_new & (late == DEAD).to_numpy()}
        cases = [is_missed, (was & now) | revived, was, is_new & (late == ALIVE).to_numpy()]
        return np.select(cases, ["", SURVIVED, DIED, RECRUITED], "").astype(object)
