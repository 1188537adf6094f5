"""The parts that analyse the fates. The first three panels share the upper row, and the others the lower."""

from ..shell.part import Part
from .panels.classes import SizeClasses
from .panels.deaths import Crowding, DeathClusters, DeathGroups
from .panels.places import Places
from .panels.rates import RateChart, RateGroups, RateTable
from .panels.recruits import AroundAdults, AroundTheDead, OlderPlants

PARTS: list[type[Part]] = [
    *(RateGroups, Places, DeathGroups, SizeClasses, OlderPlants),
    *(RateChart, DeathClusters, AroundAdults),
    *(RateTable, Crowding, AroundTheDead),
]
