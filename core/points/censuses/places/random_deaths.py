"""Random labelling for deaths: the plants stay, and each group's deaths are dealt out among its plants."""

from dataclasses import replace
from functools import partial

import numpy as np

from ....base.arrays import Array
from ....inference.curves import Direction
from ...nulls.model import NullModel, Simulator
from ...summaries.subjects import Draw, Subjects
from ...summaries.summary import Design


class RandomDeaths(NullModel):
    """The design's plants are all that could have died, and the dead have the roles. ``groups`` has a code for each."""

    name, title = "random_labelling", "random deaths"
    moves_plants = False

    def __init__(self, question: str, sides: tuple[Direction, Direction], groups: Array, within: str) -> None:
        self.question, self.sides, self.groups, self.within = question, sides, groups, within

    def simulator(self, design: Design) -> Simulator:
        in_order = design.plants.is_centre[np.argsort(self.groups, kind="stable")]
        return partial(_dealt, design.plants, self.groups, in_order)

    def words(self, design: Design) -> str:
        return f"random deaths within each {self.within}" if self.within else "random deaths among the plants"

    def directions(self, design: Design) -> tuple[Direction, Direction]:
        return self.sides


def _dealt(plants: Subjects, groups: Array, in_order: Array, rng: np.random.Generator) -> Draw:
    died = np.empty_like(in_order)
    died[np.argsort(groups + rng.random(len(groups)) / 2)] = in_order
    return Draw(replace(plants, is_centre=died, is_neighbour=died), plants.xy[died])
