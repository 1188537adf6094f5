"""One claim on one kind of material."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Trial:
    """``is_made`` draws the material from a generator, analyses it, and says whether the claim was made.

    The rate of a claim that ``is_true`` is its power, and that of any other is its false alarms. The tests take the
    first ``quick`` of the benchmark's ``runs``.
    """

    claim: str
    material: str
    is_true: bool
    is_made: Callable[[np.random.Generator], bool]
    runs: int = 200
    quick: int = 4

    @property
    def name(self) -> str:
        return f"{self.claim}: {self.material}"

    def outcomes(self, runs: int) -> list[bool]:
        stream = zlib.crc32(self.name.encode())
        return [bool(self.is_made(np.random.default_rng([stream, number]))) for number in range(runs)]
