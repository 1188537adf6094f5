"""The table of a fit's terms, and the test of each map as a whole."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import linalg, special

from ....base.arrays import Array
from ....inference.ranks import adjusted
from .cells import Cells
from .clustering import Clustering
from .regression import Fit, fitted, information
from .terms import INTERCEPT, LINEAR, Pixels, Term

# Beyond this the t and F distributions have reached their limits.
MOST_DEGREES = 1e7


@dataclass(frozen=True, eq=False)
class Inference:
    """``terms`` has the empty classes too, which the ``fit`` has not."""

    terms: Sequence[Term]
    pixels: Pixels
    fit: Fit
    cells: Cells
    clustering: Clustering
    level: float

    @cached_property
    def table(self) -> pd.DataFrame:
        whitening, to_units = self.fit.whitening, self._to_units()
        variance = self.clustering.score_variance(self.cells, self.fit.columns @ whitening, self.fit.expected)
        estimate, loadings = to_units @ self.fit.coefficients, to_units @ whitening
        se_poisson = np.linalg.norm(loadings, axis=1)
        directions = loadings / se_poisson[:, None]
        # Clustering can only add to the variance, but for round-off.
        design_effect = np.maximum(((directions @ variance) * directions).sum(axis=1), 1)
        design_effect = design_effect if self.clustering.is_found else np.ones(len(estimate))
        se, df = se_poisson * np.sqrt(design_effect), self.clustering.degrees_of_freedom(design_effect)
        margin = se * special.stdtrit(np.minimum(df, MOST_DEGREES), (1 + self.level) / 2)
        p = 2 * special.stdtr(np.minimum(df, MOST_DEGREES), -np.abs(estimate / se))
        columns = {"estimate": estimate, "se": se, "se_poisson": se_poisson, "p": p, "df": df}
        columns |= {"lo": estimate - margin, "hi": estimate + margin}
        return self._with_factors(pd.DataFrame(columns, [INTERCEPT, *(term.name for term in self.fit.terms)]))

    @cached_property
    def tests(self) -> pd.DataFrame:
        rows = [self._test(name) for name in dict.fromkeys(term.covariate for term in self.terms)]
        table = pd.DataFrame(rows, columns=["covariate", "terms", "F", "p"])
        return table.assign(p_adjusted=adjusted(table["p"].to_numpy()))

    def _to_units(self) -> Array:
        """The matrix that turns coefficients of the columns into estimates in the maps' own units."""
        matrix = np.diag([1.0, *(1 / term.step for term in self.fit.terms)])
        matrix[0, 1:] = [-term.centre / term.step for term in self.fit.terms]
        return matrix

    def _with_factors(self, estimates: pd.DataFrame) -> pd.DataFrame:
        table = estimates.reindex([INTERCEPT, *(term.name for term in self.terms)])
        table.loc[[term.name for term in self.terms if term.is_empty], "estimate"] = -np.inf
        table["step"] = [np.nan, *(term.step for term in self.terms)]
        with np.errstate(over="ignore"):
            for name, source in {"factor": "estimate", "factor_lo": "lo", "factor_hi": "hi"}.items():
                table[name] = np.exp(table[source] * table["step"])
        table["covariate"] = ["", *(term.covariate for term in self.terms)]
        return table.rename_axis("term").reset_index()

    def _test(self, name: str) -> tuple[str, int, float, float]:
        own = [term for term in self.terms if term.covariate == name]
        if [term.kind for term in own] == [LINEAR]:
            row = self.table.set_index("term").loc[name]
            return name, 1, float(row["estimate"] / row["se"]) ** 2, float(row["p"])
        return name, len(own), *self._by_deviance(own)

    def _by_deviance(self, own: Sequence[Term]) -> tuple[float, float]:
        """The drop in deviance, over what clustering would make of it. Unlike Wald's test, it takes an empty class."""
        without = fitted([term for term in self.terms if term not in own], self.pixels)
        columns = _new_directions(np.column_stack([term.column for term in own]).astype(float), without)
        if not columns.size:
            return np.nan, np.nan
        effects = np.linalg.eigvalsh(self.clustering.score_variance(self.cells, columns, without.expected))
        ratio = max(2 * (self.fit.log_likelihood - without.log_likelihood), 0) / effects.sum()
        df = min(self.clustering.degrees_of_freedom(effects.mean()), MOST_DEGREES)
        return float(ratio), float(special.fdtrc(effects.sum() ** 2 / (effects**2).sum(), df, ratio))


def _new_directions(columns: Array, fit: Fit) -> Array:
    """What these columns add to those of the fit, whitened."""
    known = fit.columns @ fit.whitening
    rest = columns - known @ (known.T @ (columns * fit.expected[:, None]))
    sizes, directions = linalg.eigh(information(rest, fit.expected))
    is_new = sizes > 1e-10 * fit.expected.sum()
    return np.asarray(rest @ (directions[:, is_new] / np.sqrt(sizes[is_new])))
