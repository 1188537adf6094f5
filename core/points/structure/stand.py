"""The stand table: stems and basal area per hectare, and the distribution of diameters."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ...base import checks
from ...base.arrays import TIE_TOLERANCE, Array, ratio
from ...base.errors import InputError
from ...base.limits import MOST_DISTANCES, within_limit
from ...base.units import hectares
from ...base.words import round_number
from ...geometry.window import Window
from ...types.pattern import PointPattern
from .diameters import Diameters, diameters_of
from .sizes import chosen_size, lack_of_sizes, measured_sizes
from .stand_doubts import stand_notes
from .stand_result import ALL_SPECIES, NO_SPECIES, WHOLE_PLOT, StandTableResult

USUAL_CLASSES = 14


def stand_table(
    pattern: PointPattern,
    *,
    size: str | None = None,
    size_unit: str | None = None,
    girth: bool | None = None,
    subplots: Mapping[str, Window] | None = None,
    class_width: float | None = None,
) -> StandTableResult:
    """Stems and basal area per hectare, quadratic mean diameter and diameter classes, by species and subplot.

    Every row of the pattern is a stem. One without a size counts among the stems, and adds no basal area. Nothing is
    given per hectare unless the pattern's unit is a known length.

    Parameters
    ----------
    pattern : PointPattern
        The stems, with or without species and sizes.
    size : str, optional
        The mark that holds diameters or girths. By default it is found by its name. Zero, less, and codes such as 9999
        are missing. Another size, such as height, has a distribution but no basal area.
    size_unit : {"mm", "cm", "dm", "m", "in", "ft", "unknown"}, optional
        The unit of that mark. By default it is the one in the column's heading. Failing that, it is guessed from the
        values and the basal area that each unit would give, with a doubt. Where they do not tell, or with "unknown",
        there is no basal area.
    girth : bool, optional
        Whether the mark holds girths, or diameters. By default its name decides.
    subplots : dict of str to Window, optional
        Parts of the plot that get rows of their own. They are clipped to it.
    class_width : float, optional
        Of the diameter classes: in cm, or in the mark's own unit where that is not known. By default a round number
        that gives about 14 classes.

    Returns
    -------
    StandTableResult
        Its table has the columns subplot, species, n, measured, stems_per_ha, basal_area and quadratic_mean_diameter.

    Examples
    --------
    >>> core.stand_table(data.load("longleaf"), size_unit="cm").verdict()
    '584 stems on 4 ha: 146 stems per hectare, a basal area of 12.1 m²/ha and a quadratic mean diameter of 32.5 cm.'
    """
    size, notes = chosen_size(checks.instance("pattern", pattern, PointPattern), size)
    sizes, said = measured_sizes(pattern, size)
    if size is None:
        diameters = Diameters(sizes, notes=(lack_of_sizes(pattern, "basal area or diameter"),), are_of_stems=False)
    else:
        diameters = diameters_of(pattern, size, sizes, size_unit, girth)
    width = _class_width(diameters.values, class_width)
    stems = pd.DataFrame({"species": _species(pattern), "size": diameters.values})
    parts = {
        name: (stems[inside], hectares(area, pattern.unit) or np.nan)
        for name, (inside, area) in _parts(pattern, subplots).items()
    }
    table = _joined({name: _totals(*part, diameters) for name, part in parts.items()})
    return StandTableResult(
        table=table,
        parameters={
            "size": size,
            "size_unit": diameters.unit,
            "size_unit_from": diameters.evidence,
            "girth": diameters.is_girth,
            "subplots": list(parts)[1:],
            "class_width": width,
        },
        notes=stand_notes(pattern, size, diameters, notes + said),
        unit=pattern.unit,
        distribution=_joined({name: _classes(*part, diameters, width) for name, part in parts.items()}),
        size_unit=diameters.unit,
        area=pattern.window.area,
        _size_label="diameter (cm)" if diameters.unit else f"{size}{' / π' if diameters.is_girth else ''}",
    )


def _species(pattern: PointPattern) -> Array:
    if "species" not in pattern.marks:
        return np.full(len(pattern), None)
    names = pattern.marks["species"].astype(object)
    return names.where(names.notna(), NO_SPECIES).to_numpy()


def _parts(pattern: PointPattern, subplots: Mapping[str, Window] | None) -> dict[str, tuple[Array, float]]:
    """Which stems each holds, and its area."""
    if subplots is not None and not isinstance(subplots, Mapping):
        raise InputError(f"subplots is a {type(subplots).__name__}, but must be a dict of windows by their names.")
    parts = {WHOLE_PLOT: (np.ones(len(pattern), dtype=bool), pattern.window.area)}
    for name, window in (subplots or {}).items():
        if name == WHOLE_PLOT:
            raise InputError(f"A subplot is named {name!r}, as the rows of the whole stand are. Rename it.")
        clipped = checks.instance(f"The subplot {name!r}", window, Window) & pattern.window
        parts[name] = clipped.contains(pattern.xy), clipped.area
    return parts


def _class_width(sizes: Array, asked: float | None) -> float | None:
    known = sizes[np.isfinite(sizes)]
    if asked is not None:
        classes = known.max(initial=0) / checks.positive("class_width", asked)
        within_limit(classes, MOST_DISTANCES, f"A class_width of {asked:g}", "classes", "Widen them.")
        return float(asked)
    if not len(known):
        return None
    thick = np.quantile(known, 0.995)
    width = round_number(max(thick - known.min(), thick / 2) / USUAL_CLASSES)
    # Classes of 2.5 would hold two and three whole numbers by turns.
    return width * 0.8 if f"{width:e}".startswith("2.5") else width


def _totals(stems: pd.DataFrame, area: float, diameters: Diameters) -> pd.DataFrame:
    sums = _summed(stems, ["species"]).sort_values("n", ascending=False, kind="stable")
    sums = sums if len(sums) else sums.reindex([ALL_SPECIES], fill_value=0)
    return _figures(sums, area, diameters).reset_index()


def _classes(stems: pd.DataFrame, area: float, diameters: Diameters, width: float | None) -> pd.DataFrame:
    width = width or 1.0
    # A stem on a limit belongs to the class above, whatever a change of unit did to its last digit.
    steps = np.floor(stems["size"] / width * (1 + TIE_TOLERANCE))
    classed = stems.assign(lower=(steps * width).round(12), upper=((steps + 1) * width).round(12)).sort_values("lower")
    rows = _figures(_summed(classed, ["species", "lower", "upper"]), area, diameters).reset_index()
    by_species = np.argsort(pd.factorize(rows["species"])[0], kind="stable")
    return rows.iloc[by_species].drop(columns=["measured", "quadratic_mean_diameter"])


def _summed(stems: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """For all species together, and then for each."""
    rows = pd.concat([stems.assign(species=ALL_SPECIES), stems.dropna(subset="species")])
    squares = rows.assign(square=rows["size"] ** 2).groupby(keys, sort=False)["square"]
    return squares.agg(n="size", measured="count", squares="sum")


def _figures(sums: pd.DataFrame, area: float, diameters: Diameters) -> pd.DataFrame:
    """``area`` is in hectares."""
    n, measured, squares = (sums[column].to_numpy() for column in sums)
    square_metres = np.where((measured > 0) | (n == 0), np.pi / 4 * squares / 100**2, np.nan)
    return sums[["n", "measured"]].assign(
        stems_per_ha=n / area,
        basal_area=square_metres / area if diameters.unit else np.nan,
        quadratic_mean_diameter=np.sqrt(ratio(squares, measured)) if diameters.are_of_stems else np.nan,
    )


def _joined(tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    named = [table.assign(subplot=name)[["subplot", *table.columns]] for name, table in tables.items()]
    return pd.concat([table for table in named if len(table)] or named[:1], ignore_index=True)
