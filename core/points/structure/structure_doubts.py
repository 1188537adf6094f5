"""What a reader of the neighbour indices should know, and why an index may have no values."""

import numpy as np

from ...base.notes import Note, doubt, remark
from ...base.words import count, length, percent
from ...types.pattern import PointPattern
from ..few import FEW_PLANTS, few_plants
from .chance import Scores, Stand
from .indices import ANGLE, DIFFERENTIATION, DOMINANCE, HEGYI, MINGLING
from .sizes import lack_of_sizes

MANY_MISSING = 0.1
# One plant with so much of the weight decides a mean.
HEAVY = 0.25


def lacks_of(stand: Stand) -> dict[str, str]:
    """Why an index has no value at any plant, by its name."""
    lacks = {}
    if stand.rule.k < 2:
        lacks[ANGLE] = "an angle takes two neighbours. Use more"
    if np.isnan(stand.species).all():
        lacks[MINGLING] = "these plants have no species"
    if np.isnan(stand.sizes).all():
        lacks |= dict.fromkeys((DOMINANCE, DIFFERENTIATION, HEGYI), "these plants have no sizes")
    return lacks


def structure_notes(
    pattern: PointPattern, stand: Stand, scores: Scores, size: str | None, radius: float
) -> tuple[Note, ...]:
    notes = _on_the_edge(stand) + _on_species(stand) + _on_sizes(pattern, stand, size, radius)
    if stand.rule.k > 1 and (coincident := int(np.isnan(scores[ANGLE][0]).sum())):
        text = (
            f"With a neighbour at their own position: {count(coincident, 'plant')}. Such a neighbour has no direction "
            "or distance, so they have no uniform angle, and it adds nothing to Hegyi's index."
        )
        notes.append(remark("no_direction", text))
    return tuple(notes)


def _on_the_edge(stand: Stand) -> list[Note]:
    weights = stand.around.weights[stand.centres]
    used = int(np.count_nonzero(weights))
    text = (
        f"Left out of the means, since a nearer neighbour may stand outside the plot: "
        f"{count(len(weights) - used, 'plant')} of {len(weights):,}. They still count as neighbours."
    )
    notes = [remark("edge_plants", text)] if used < len(weights) else []
    if 0 < used < FEW_PLANTS:
        notes.append(few_plants(used))
    elif used and (share := weights.max() / weights.sum()) > HEAVY:
        text = f"One plant, whose neighbourhood nearly fills the plot's width, makes up {percent(share)} of the means."
        notes.append(doubt("one_heavy_plant", text))
    return notes


def _on_species(stand: Stand) -> list[Note]:
    missing = np.isnan(stand.species)
    if missing.all():
        return [remark("no_species", "These plants have no species, so there is no mingling.")]
    text = (
        f"With no species: {count(int(missing.sum()), 'plant')}. Such a plant has no mingling, and that of its "
        "neighbours is the share among their other neighbours."
    )
    return [remark("species_unknown", text)] if missing.any() else []


def _on_sizes(pattern: PointPattern, stand: Stand, size: str | None, radius: float) -> list[Note]:
    if size is None:
        return [lack_of_sizes(pattern, "dominance, differentiation or Hegyi's index")]
    cut, missing = int(np.sum(~stand.has_whole_circle)), np.isnan(stand.sizes)
    text = (
        f"Sizes are those of {size}. Hegyi's index takes the competitors within {length(radius, pattern.unit)}, and "
        "compares only with stands that have the same radius and unit."
    )
    text += f" It is missing for {count(cut, 'plant')} whose circle leaves the plot." if cut else ""
    notes = [remark("hegyi_radius", text)]
    if missing.any():
        text = (
            f"With no {size}: {count(int(missing.sum()), 'plant')}. Such a plant has no index of size, and is left out "
            "of those of its neighbours, whose Hegyi's index is thus too low."
        )
        notes.append((doubt if missing.mean() > MANY_MISSING else remark)("sizes_missing", text))
    return notes
