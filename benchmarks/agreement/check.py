"""One claim of docs/from-r.md, and how a list of them is run."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..measure import output_of_r


@dataclass(frozen=True)
class Check:
    """``theirs`` is an expression in R. Without a ``tolerance`` the page says that the two are different quantities."""

    name: str
    theirs: str
    ours: Callable[[], ArrayLike]
    tolerance: float | None

    def compared(self, theirs: ArrayLike) -> str:
        gap = float(np.max(np.abs(np.ravel(self.ours()) / theirs - 1)))
        if self.tolerance is None:
            verdict = "as it should" if gap > 1e-6 else "BUT SHOULD DIFFER"
            return f"{self.name}: differs by up to {100 * gap:.3g}%, {verdict}"
        return f"{self.name}: {gap:.1e} apart, {'within' if gap <= self.tolerance else 'NOT WITHIN'} {self.tolerance:g}"


def compared(package: str, setup: str, checks: Sequence[Check]) -> Iterator[str]:
    """The greatest relative difference of each check, from one session of R."""
    printing = [f'cat("=", sprintf("%.17g", {check.theirs}), "\\n")' for check in checks]
    lines = output_of_r(package, "\n".join(["set.seed(1)", setup, *printing])).splitlines()
    for check, line in zip(checks, (line for line in lines if line.startswith("=")), strict=True):
        yield check.compared(np.array(line.split()[1:], dtype=float))
