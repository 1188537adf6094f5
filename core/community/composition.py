"""The plots and species that take part in an analysis, their classes, and the weights of the diversity indices."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..base import checks
from ..base.arrays import Array
from ..base.errors import InputError
from ..base.limits import LARGEST
from ..base.notes import Note, remark
from ..base.words import count, listing
from ..types.inventory import Community

INDICES = ("richness", "shannon", "simpson")


@dataclass(frozen=True)
class Composition:
    """Abundances without absent species, and each plot's class as a number. ``kept`` marks the plots that count."""

    values: Array
    community: Community
    kept: Array
    species: pd.Index
    classes: Array
    class_names: list[Any]
    notes: tuple[Note, ...]

    @property
    def plot_weights(self) -> Array:
        return self.values.sum(axis=1) / self.values.sum()

    @property
    def frequencies(self) -> Array:
        return self.values.sum(axis=0) / self.values.sum()

    @property
    def has_positions(self) -> bool:
        return has_distances(self.community)

    @property
    def xy(self) -> Array:
        return self.community.xy[self.kept]

    @property
    def plots(self) -> pd.DataFrame:
        return self.community.plots[self.kept]

    def profiles(self, index: str) -> Array:
        """Relative abundances, scaled so that their squared distance is the index's dissimilarity."""
        return self.values / self.values.sum(axis=1, keepdims=True) * np.sqrt(species_weights(index, self.frequencies))


def composition(
    community: Community, classes: Any = None, needed: tuple[str, ...] = (), keep_empty: bool = False
) -> Composition:
    """``classes`` is a variable's name, a list of them to cross, a label for each plot, or None for one class."""
    labels = _labels(checks.instance("community", community, Community), classes)
    kept = np.ones(len(community), dtype=bool) if keep_empty else community.counts.sum(axis=1).to_numpy() > 0
    notes = _with_empty_plots_kept(community) if keep_empty else community.notes
    for what, column in [("class", labels), *((name, community.variable(name)) for name in needed)]:
        if (lacking := kept & column.isna().to_numpy()).any():
            text = f"Left out, with no {what}: {count(int(lacking.sum()), 'plot')} ({listing(labels.index[lacking])})."
            notes += (remark("plots_lacking_variable", text),)
            kept = kept & ~lacking
    values = community.counts.to_numpy(dtype=float)[kept]
    if not np.all((values >= 0) & (values <= LARGEST)):
        raise InputError("An abundance is negative, missing or too large to compute with. Correct it in counts.")
    present = values.any(axis=0)
    if len(values) < 2 or present.sum() < 2:
        raise InputError(
            f"There are {count(len(values), 'usable plot')} and "
            f"{count(int(present.sum()), 'species', 'species')}, but two of each are needed."
        )
    codes, names = pd.factorize(labels[kept].astype(object), sort=True)
    return Composition(
        np.ascontiguousarray(values[:, present]),
        community,
        kept,
        community.counts.columns[present],
        codes,
        list(names),
        notes,
    )


def has_distances(community: Community) -> bool:
    """One position for all plots, such as that of the site, says no more than none."""
    return community.has_positions and bool(np.ptp(community.xy, axis=0).any())


def species_weights(index: str, p: Array) -> Array:
    """The weights under which Σ w p(1 − p) is richness − 1, Shannon's entropy or the Gini–Simpson index."""
    if checks.option("index", index, INDICES) == "shannon":
        return -np.log(p) / (1 - p)
    return 1 / p if index == "richness" else np.ones_like(p)


def shuffled_within(classes: Array, rng: np.random.Generator) -> Array:
    """A permutation that keeps each plot in its class."""
    order = np.empty(len(classes), dtype=np.int64)
    order[classes.argsort(kind="stable")] = (classes + rng.random(len(classes))).argsort()
    return order


def _with_empty_plots_kept(community: Community) -> tuple[Note, ...]:
    """The community's notes, but for the one that says that its empty plots are left out."""
    empty = community.counts.index[community.counts.sum(axis=1) == 0]
    kept = remark("empty_plots", f"Empty, and kept as zeros: {count(len(empty), 'plot')} ({listing(empty)}).")
    return tuple(kept if note.code == kept.code else note for note in community.notes)


def _labels(community: Community, classes: Any) -> pd.Series:
    index = community.plots.index
    if classes is None or (isinstance(classes, list) and not classes):
        return pd.Series("all", index)
    if isinstance(classes, str):
        return community.variable(classes)
    if isinstance(classes, list) and len(classes) != len(index) and all(isinstance(name, str) for name in classes):
        columns = pd.concat([community.variable(name) for name in classes], axis=1)
        return columns.apply(lambda row: " × ".join(map(str, row)), axis=1).where(columns.notna().all(axis=1))
    if isinstance(classes, pd.Series) and index.isin(classes.index).all() and classes.index.is_unique:
        return classes.loc[index]
    if isinstance(classes, pd.Series) or np.shape(classes) != (len(index),):
        raise InputError(
            f"classes must name a variable, or label each of the {len(index):,} plots: a Series by name, "
            "a list in order."
        )
    return pd.Series(list(classes), index, dtype=object)
