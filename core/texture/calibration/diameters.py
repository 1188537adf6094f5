"""The distribution of diameters, summed up by correspondence analysis and predicted from texture."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...base.arrays import Array
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark
from ...base.words import listing
from .correspondence import Correspondence, profiles
from .diameter_result import DiameterResult

KEPT_AXES = 3
# Under this correlation with the order of the classes, the first axis is no gradient from small trees to large.
LEAST_ORDER = 0.7


@dataclass(frozen=True)
class Diameters:
    """The counts of the plots that are used, in the classes that hold a tree."""

    counts: pd.DataFrame
    analysis: Correspondence
    notes: tuple[Note, ...]

    @classmethod
    def of(cls, counts: pd.DataFrame, notes: tuple[Note, ...]) -> "Diameters":
        empty = list(counts.columns[counts.sum() == 0])
        counts = counts.drop(columns=empty)
        analysis = Correspondence.of(counts.to_numpy())
        if analysis.eigenvalues[0] < 1e-12:
            problem = "The plots all have the same distribution of diameters, so there is nothing to predict."
            raise InputError(" ".join([problem, "Take narrower classes.", *notes]))
        if empty:
            notes += (remark("classes_empty", f"Left out, with no trees: the diameter classes {listing(empty)}."),)
        moments = np.cov(analysis.standard[:, 0], np.arange(counts.shape[1]), aweights=analysis.shares, ddof=0)
        if moments[0, 1] < LEAST_ORDER * np.sqrt(moments[0, 0] * moments[1, 1]):
            text = "CA1 does not run from small trees to large. It may follow a class with few trees, or mere chance."
            notes += (doubt("classes_out_of_order", text),)
        return cls(counts, analysis, notes)

    @property
    def plot_scores(self) -> pd.DataFrame:
        kept = min(KEPT_AXES, int(np.sum(self.analysis.eigenvalues > 1e-12)))
        scores = profiles(self.counts.to_numpy()) @ self.analysis.standard[:, :kept]
        return pd.DataFrame(scores, self.counts.index, [f"CA{k + 1}" for k in range(kept)])

    def held_out(self, errors_of: Callable[[Array], Array]) -> pd.DataFrame:
        """Each plot's ``error`` on CA1, and its ``misplaced`` share of trees with texture and ``without``.

        The plot has no part in the axis on which it is predicted. ``errors_of`` gives the leave-one-out errors of the
        regression for any columns. Scores are linear in the shares, so the errors of the shares serve for every axis.
        """
        observed, rows = profiles(self.counts.to_numpy()), []
        whole = self.analysis.shares * self.analysis.standard[:, 0]
        folds = Correspondence.without_each(self.counts.to_numpy())
        for own, errors, fold in zip(observed, errors_of(observed), folds, strict=True):
            axis = fold.standard[:, 0]
            guesses = fold.shares_at((own - errors) @ axis), fold.shares
            error = errors @ axis * (-1 if whole @ axis < 0 else 1)
            rows.append((error, *(np.abs(guess - own).sum() / 2 for guess in guesses)))
        return pd.DataFrame(rows, columns=["error", "misplaced", "without"])

    def result(
        self, plots: pd.DataFrame, held_out: pd.DataFrame, predicted: pd.Series, class_means: pd.DataFrame | None
    ) -> DiameterResult:
        """``plots`` has their scores of texture and their ``fitted`` CA1, and ``predicted`` is the blocks' CA1."""
        analysis, scores, texture = self.analysis, self.plot_scores, plots.filter(regex=r"^PC\d")
        kept, eigenvalues = scores.shape[1], analysis.eigenvalues[: min(self.counts.shape) - 1]
        table = pd.DataFrame({"diameter": self.counts.columns, "trees": self.counts.sum().to_numpy()})
        table["share"] = analysis.shares
        table[list(scores)] = analysis.standard[:, :kept] * np.sqrt(eigenvalues[:kept])
        correlations = np.corrcoef(scores.T, texture.T)[:kept, kept:]
        extremes = plots["fitted"].to_numpy()[np.argsort(plots["PC1"].to_numpy())[[0, -1]]]
        return DiameterResult(
            table=table,
            parameters={"diameter_classes": tuple(self.counts)},
            notes=self.notes,
            counts=self.counts,
            plot_scores=scores,
            eigenvalues=eigenvalues,
            explained=eigenvalues / eigenvalues.sum(),
            correlations=pd.DataFrame(correlations, scores.columns, texture.columns),
            shares=self._shares(predicted),
            class_shares=None if class_means is None else self._shares(class_means.set_index("class")["predicted"]),
            loo_error=float(held_out["misplaced"].mean()),
            error_without_texture=float(held_out["without"].mean()),
            _extremes=analysis.shares_at(extremes),
        )

    def _shares(self, scores: pd.Series) -> pd.DataFrame:
        return pd.DataFrame(self.analysis.shares_at(scores.to_numpy()), scores.index, self.counts.columns)
