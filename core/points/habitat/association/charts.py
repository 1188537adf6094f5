"""Charts of species against habitats that stay readable for hundreds of species."""

import numpy as np
import pandas as pd

from ....base.arrays import Array
from ....charts import INK, PALETTE, Chart, Layer, Points, level_line
from ....charts.meanings import FOUND, OTHERS, REGULAR
from ....geometry.sampling import GOLDEN_RATIO
from ....inference.findings import NO_EVIDENCE, UNTESTABLE
from .verdicts import ASSOCIATED, AVOIDS

MOST_SPECIES = 20
Y_LABEL = "stems, observed ÷ expected"
STYLES = {
    NO_EVIDENCE: ("no evidence", OTHERS, 0),
    AVOIDS: ("avoids the habitat", REGULAR, 2),
    ASSOCIATED: ("associated with it", FOUND, 2),
}


def by_habitat(effects: pd.DataFrame) -> Chart:
    """A column of dots for each habitat. A species has the same place across in each."""
    habitat, names = pd.factorize(effects["habitat"])
    species, all_species = pd.factorize(effects["species"])
    x = habitat + 0.6 * ((species / GOLDEN_RATIO + 0.5) % 1 - 0.5)
    ratio, size = effects["ratio"].to_numpy(), 4.0 if len(all_species) > 60 else 7.0
    layers: list[Layer] = [level_line([-0.5, len(names) - 0.5], 1, "as expected")]
    for finding, (label, colour, larger) in STYLES.items():
        if (chosen := (effects["finding"] == finding).to_numpy()).any():
            layers.append(Points(x[chosen], ratio[chosen], label, colour, size + larger))
    return Chart(layers, "habitat", Y_LABEL, y_limits=_from_zero(layers), x_names=list(map(str, names)))


def by_species(effects: pd.DataFrame) -> Chart:
    """Those that depart come first, and then the commonest."""
    tested = effects[effects["finding"] != UNTESTABLE]
    names = list(dict.fromkeys([*tested["species"][tested["finding"] != NO_EVIDENCE], *tested["species"]]))
    names, habitats = names[:MOST_SPECIES], list(dict.fromkeys(tested["habitat"]))
    shown = tested[tested["species"].isin(names)]
    habitat = np.array([habitats.index(name) for name in shown["habitat"]], dtype=int)
    x = np.array([names.index(name) for name in shown["species"]]) + 0.6 * (
        (habitat + 0.5) / (len(habitats) or 1) - 0.5
    )
    ratio, departs = shown["ratio"].to_numpy(), (shown["finding"] != NO_EVIDENCE).to_numpy()
    layers: list[Layer] = [level_line([-0.5, max(len(names), 1) - 0.5], 1, "as expected")]
    layers += [Points(x[departs], ratio[departs], "departs", INK, 11.0)] if departs.any() else []
    for number, name in enumerate(habitats):
        colour = PALETTE[number] if number < len(PALETTE) else OTHERS
        layers.append(Points(x[habitat == number], ratio[habitat == number], str(name), colour, 6.0))
    return Chart(layers, "species", Y_LABEL, y_limits=_from_zero(layers), x_names=list(map(str, names)))


def _from_zero(layers: list[Layer]) -> tuple[float, float]:
    heights: list[Array] = [layer.y for layer in layers if isinstance(layer, Points)]
    top = float(np.nanmax(np.concatenate([[1.5], *heights])))
    return -0.04 * top, 1.06 * top
