"""The steps from two censuses to one pattern."""

from typing import Any

import numpy as np
import pandas as pd
import shapely

from ....base.arrays import Array
from ....base.errors import InputError
from ....base.notes import Note, doubt, remark
from ....base.words import UNKNOWN_UNIT, count, figure, length, listing, percent
from ....geometry.window import Window
from ....io.censuses.census import Census
from ....io.censuses.measures import size_column, sizes_in, times_in
from ....io.stems import names
from ....io.stems.states import ALIVE, DEAD, STEM_GONE
from ....types.pattern import PointPattern
from ..columns import BOTH_DATES, DIED, FATE, POSITION, PROBLEM, RECRUITED, SIZE_AFTER, SIZE_BEFORE, SURVIVED, YEARS
from . import sizes
from .frames import Move, in_system_of, is_placed, mean_spacing
from .ground import common_ground, in_skipped_quadrats
from .histories import Histories
from .marks import inherited_notes, marks_of, with_first_names, written_tags
from .pairs import Pairs, pairs_by_position, pairs_by_tag
from .plants import plants_of, rows_of
from .problems import KINDS, LEFT_OUT, notes_on
from .tags import Tags, find_tags, tags_named, tags_of_rows, tags_of_stems

FEW_SURVIVORS = 0.2


class Linker:
    """Each step adds to ``notes``."""

    def __init__(self, first: Census, second: Census, by: Any, size: str | None, date: str | None) -> None:
        second, converted = in_system_of(first, second)
        self.censuses, self.notes = (first, second), [*inherited_notes(first, second), *converted]
        self.unit = second.unit if first.unit == UNKNOWN_UNIT else first.unit
        self.spacing = mean_spacing(first.xy if is_placed(first.xy).any() else second.xy)
        self.tags = self._tags(by)
        is_of_trees = self.tags is not None and bool(self.tags.columns) and not self.tags.are_of_stems
        self.stems = tags_of_stems(first, second, self.tags) if self.tags and is_of_trees else None
        self.sizes = [size_column(census, size) for census in self.censuses]
        self.dated_by: list[str] = []
        self.rows = [self._rows(side, date) for side in (0, 1)]

    def linked(self, tolerance: float | None) -> PointPattern:
        first, second = (plants_of(rows, self.spacing) for rows in self.rows)
        if self.tags is None:
            pairs = pairs_by_position(first, second, self.spacing, tolerance, self.unit)
        else:
            pairs = pairs_by_tag(first, second, self.spacing, tolerance)
        plants = Histories(first, second, pairs)
        self.notes += [*pairs.notes, *with_first_names(plants)]
        window = self._ground(plants, pairs)
        years = plants.years()
        self._sizes(plants)
        plants.check_identities(self.spacing, pairs.tolerance, by_tag=bool(self.tags and self.tags.columns))
        marks = marks_of(plants, *self.censuses, self.tags, self.sizes)
        self._check_the_whole(plants, marks, years)
        return self._pattern(plants, marks, years, window)

    def _tags(self, by: Any) -> Tags | None:
        if isinstance(by, str) and by == POSITION:
            return None
        tags, failed = find_tags(*self.censuses, self.spacing) if by is None else (tags_named(*self.censuses, by), [])
        if tags is not None:
            self.notes.append(
                remark("linked_by", f"{'Stems' if tags.are_of_stems else 'Plants'} were linked by {tags.words}.")
            )
        elif tags := tags_of_rows(*self.censuses):
            self.notes.append(remark("linked_by", "Plants were linked by their rows, which hold both censuses."))
        elif failed:
            text = (
                f"Not taken for tags: {listing(one.words for one in failed)}, since the same value does not stand at "
                "the same place in both censuses. If they are tags, check that both are of one plot, and link by them."
            )
            self.notes.append(doubt("tags_not_used", text))
        return tags

    def _rows(self, side: int, date: str | None) -> pd.DataFrame:
        census, tags = self.censuses[side], self.tags
        times, source, said = times_in(census, date)
        self.dated_by.append(source)
        self.notes += said
        keys = self._trees_without_tags(census) if tags is None else tags.keys[side]
        stems = None if self.stems is None else self.stems.keys[side]
        rows = rows_of(census, keys, stems, sizes_in(census, self.sizes[side]), times, bool(tags and tags.are_of_stems))
        rows["tag"] = written_tags(census, tags, side).astype(object)
        # A tree without a stem has no size, so a selection of sizes cannot be said to hold it.
        return rows[~(census.unsure & (census.states == STEM_GONE))] if side == 0 else rows

    def _trees_without_tags(self, census: Census) -> Array:
        """A stem can be gone from a living tree only in a table of stems, whose trees are then known by position."""
        if not any((one.states == STEM_GONE).any() for one in self.censuses):
            return np.full(len(census.xy), -1)
        self.notes.append(remark("stems_as_trees", "Rows of one species at one position were taken for one tree."))
        return np.asarray(pd.factorize(census.xy @ (1, 1j))[0])

    def _ground(self, plants: Histories, pairs: Pairs) -> Window:
        windows = [census.window for census in self.censuses]
        if pairs.move is not None:
            self.notes.append(self._on_the_move(pairs.move))
            if windows[1] is not None and windows[1] != windows[0]:
                windows[1] = Window(shapely.transform(windows[1].geometry, pairs.move))
        window, is_uncovered, said = common_ground(windows, plants.xy, plants.is_listed)
        self.notes += said
        plants.leave_out("no_position", ~is_placed(plants.xy))
        plants.leave_out("not_covered", is_uncovered)
        return window

    def _on_the_move(self, move: Move) -> Note:
        xy = self.censuses[1].xy
        how = "shifted" if np.array_equal(move.matrix, np.eye(2)) else "turned or stretched"
        usual = length(np.nanmedian(move.misses(xy, xy)), self.unit)
        text = (
            f"The second map is {how} against the first, typically by {usual}. "
            "It was moved back onto the first. Check that both have the same origin and axes."
        )
        return doubt("census_shifted", text)

    def _sizes(self, plants: Histories) -> None:
        if self.stems is not None:
            plants.follow_stems(self.rows[1])
        factor, said = sizes.unit_factor(plants.before, plants.after)
        plants.after = plants.after / factor
        self.notes += said or sizes.on_the_order(plants.before, plants.after)
        plants.check_sizes((self.censuses[0].has_status, self.censuses[1].has_status))

    def _check_the_whole(self, plants: Histories, marks: pd.DataFrame, years: Array | None) -> None:
        survived, died, recruited = (int(np.sum(plants.fate == fate)) for fate in (SURVIVED, DIED, RECRUITED))
        if not survived + died:
            raise InputError(
                "No plant of the first census is alive on ground that both cover. Check their status and windows."
            )
        if not died + recruited and not np.any(np.abs(plants.after - plants.before) > 0):
            text = "No plant died, was recruited or changed in size, so this may be the same census twice."
            self.notes.append(doubt("same_census", text))
        if survived < FEW_SURVIVORS * min(survived + died, survived + recruited):
            text = (
                f"Only {percent(survived / (survived + died))} of the plants were found again. Unless so many died, "
                "the plots, their tags or their coordinates differ."
            )
            self.notes.append(doubt("few_links", text))
        if years is not None:
            usual = figure(float(np.mean(years[plants.fate != ""])))
            text = f"The censuses are {usual} years apart on average, by {listing(dict.fromkeys(self.dated_by))}."
            self.notes.append(remark("census_interval", text))
        for column in [name for name in marks if names.QUADRATS.occurs_in(name) and marks[name].nunique() > 1][:1]:
            skipped = [in_skipped_quadrats(marks[column], ~listed) for listed in plants.is_listed]
            plants.odd["quadrat_skipped"] = (skipped[0] | skipped[1]) & (plants.fate != "")
        if long_dead := int(np.sum((plants.old["state"] == DEAD) & (plants.fate == ""))):
            text = f"Left out, as dead already at the first census: {count(long_dead, 'plant')}."
            self.notes.append(remark("dead_before", text))
        self._count_stems(plants)

    def _count_stems(self, plants: Histories) -> None:
        if self.tags is not None and self.tags.are_of_stems:
            trees = find_tags(*self.censuses, self.spacing)[0]
            if trees is not None and not trees.are_of_stems:
                living = trees.keys[1][np.isin(self.censuses[1].states, [ALIVE, STEM_GONE]) & (trees.keys[1] >= 0)]
                own = trees.keys[0][plants.old["row"].fillna(0).astype(int)]
                plants.odd["tree_lives"] = (plants.fate == DIED) & np.isin(own, living)
        elif self.stems is not None and any(rows["key"][rows["stem"] >= 0].duplicated().any() for rows in self.rows):
            early, late = (set(rows["stem"][(rows["state"] == ALIVE) & (rows["stem"] >= 0)]) for rows in self.rows)
            text = (
                f"The rows are stems, and the fates are those of trees, which live while any stem does or is coded as "
                f"gone from a living tree. Of {count(len(early), 'living stem')} in the first census and {len(late):,} "
                f"in the second, {len(early & late):,} are in both. For the fates of stems, link by "
                f"{self.stems.words}."
            )
            self.notes.append(remark("stems_as_trees", text))

    def _pattern(self, plants: Histories, marks: pd.DataFrame, years: Array | None, window: Window) -> PointPattern:
        has_fate, codes = plants.fate != "", [code for code in KINDS if code in plants.odd]
        own = {FATE: np.where(has_fate, plants.fate, LEFT_OUT), SIZE_BEFORE: plants.before, SIZE_AFTER: plants.after}
        own |= {} if years is None else {YEARS: years}
        own[PROBLEM] = np.select([plants.odd[code] for code in codes], codes, "").astype(object)
        marks = pd.concat([pd.DataFrame(own), marks], axis=1)
        text = (
            "These are the plants of two censuses together, the dead and the recruits among them. For the stand at one "
            "date, select the fates 'survived' and 'died', or 'survived' and 'recruited'."
        )
        listed = notes_on(plants.odd, marks.assign(x=plants.xy[:, 0], y=plants.xy[:, 1]), plants.repeated_tags())
        notes = dict.fromkeys([doubt(BOTH_DATES, text), *self.notes, *listed])
        crs = self.censuses[0].crs or self.censuses[1].crs
        return PointPattern(plants.xy[has_fate], window, marks[has_fate], unit=self.unit, crs=crs, notes=notes)
