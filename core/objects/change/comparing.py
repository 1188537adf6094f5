"""Gaps that opened, closed and persisted between two dates."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
import shapely

from ...base import checks
from ...base.complaints import advising
from ...base.errors import InputError
from ...base.notes import Note, with_code
from ...base.words import UNKNOWN_UNIT
from ...types.holes import with_holes_filled
from ...types.image import Image
from ...types.polygons import PolygonPattern
from ..rasters import find_gaps
from .dates import common_ground, in_system_of
from .doubts import doubts_of_outlines
from .height_doubts import doubts_of_heights
from .overlay import FATES, Overlay
from .result import GapChangeResult


def gap_change(
    before: PolygonPattern | Image,
    after: PolygonPattern | Image,
    *,
    height: float | None = None,
    min_area: float = 0.0,
    years: float | None = None,
    connectivity: int = 4,
    fill_holes: bool = True,
) -> GapChangeResult:
    """Map the ground on which gaps opened, closed and persisted between two dates.

    Only ground that was mapped at both dates counts, and each spot counts once. The dates may differ in extent, in
    the size of their pixels and in their coordinate system. Change that may come from the mapping and not from the
    forest gets a doubt.

    Parameters
    ----------
    before, after : PolygonPattern or Image
        The gaps of each date, or two canopy height models from which :func:`find_gaps` cuts them.
    height : float, optional
        For height models, which need it: a gap is nowhere taller than this.
    min_area : float, default 0
        For height models: smaller gaps count as canopy.
    years : float, optional
        The time between the dates. Without it there are no yearly rates.
    connectivity : {4, 8}, default 4
        For height models: pixels join by their sides, or with 8 by their corners too.
    fill_holes : bool, default True
        For height models: small holes are filled, as in :func:`find_gaps`. False leaves them out of the ground.

    Returns
    -------
    GapChangeResult
        ``table`` has a row for each ``fate``, with its ``area`` and its ``share`` of the ground.

    Examples
    --------
    >>> before, after = np.full((2, 20, 20), 30.0)
    >>> before[2:6, 2:7], after[2:6, 2:4], after[10:14, 10:15] = 1, 1, 1
    >>> change = core.gap_change(core.Image(before, unit="m"), core.Image(after, unit="m"), height=2, years=2)
    >>> change.table[["fate", "area", "share"]]
            fate  area  share
    0     opened  20.0   0.05
    1     closed  12.0   0.03
    2  persisted   8.0   0.02
    """
    years = None if years is None else checks.positive("years", years)
    if isinstance(before, Image) and isinstance(after, Image):
        if height is None:
            raise InputError(
                "height is missing. Give that up to which ground is a gap, such as height=2. For maps of classes, "
                "cut out the patches of each date with find_patches."
            )
        models = with_holes_filled(before, fill_holes), with_holes_filled(after, fill_holes)
        dates = [find_gaps(model, height, min_area, connectivity=connectivity, fill_holes=False) for model in models]
        cut = {"height": height, "min_area": min_area, "connectivity": connectivity, "fill_holes": fill_holes}
    else:
        dates, models, cut = _patterns(before, after, is_cut=height is not None or min_area != 0), None, {}
    earlier, (later, notes) = dates[0], in_system_of(*dates)
    unit = later.unit if earlier.unit == UNKNOWN_UNIT else earlier.unit
    ground, said = common_ground(earlier, later, unit)
    overlay = Overlay.of(earlier, later, ground)
    notes += [*said, *doubts_of_outlines(overlay, earlier, later, unit, has_heights=models is not None)]
    if models is not None and height is not None:
        notes += doubts_of_heights(*models, height, min_area, overlay)
    all_notes = (*_of_each_date(earlier, later), *notes)
    pieces = np.concatenate([overlay.pieces[fate] for fate in FATES])
    marks = {"fate": np.repeat(FATES, [len(overlay.pieces[fate]) for fate in FATES])}
    return GapChangeResult(
        table=_table(overlay, years),
        parameters={**cut, "years": years},
        notes=all_notes,
        unit=unit,
        polygons=PolygonPattern(pieces, ground, marks, unit=unit, crs=earlier.crs or later.crs, tidy=False),
    )


def _patterns(before: object, after: object, *, is_cut: bool) -> list[PolygonPattern]:
    if not (isinstance(before, PolygonPattern) and isinstance(after, PolygonPattern)):
        raise InputError(
            advising(
                "The dates must both be outlines, or both be height models.",
                script=f"They are of the types {type(before).__name__} and {type(after).__name__}. "
                "find_gaps cuts outlines from a height model.",
                page="Open two files of one kind.",
            )
        )
    if is_cut:
        raise InputError("height and min_area are for height models, but these dates are outlines. Leave them out.")
    for date in (before, after):
        checks.all_bounded("An outline", shapely.get_coordinates(date.polygons))
    return [before, after]


def _of_each_date(earlier: PolygonPattern, later: PolygonPattern) -> Iterator[Note]:
    """Their notes, each with its date unless both have it. That of the edge is left out: here it decides nothing."""
    for name, own, other in (("Earlier", earlier, later), ("Later", later, earlier)):
        for note in own.notes:
            if with_code([note], "reaching_edge") or (note in other.notes and own is not earlier):
                continue
            yield note if note in other.notes else Note(f"{name} date: {note}", note.code, note.weight)


def _table(overlay: Overlay, years: float | None) -> pd.DataFrame:
    areas = np.array([overlay.area(fate) for fate in FATES])
    table = pd.DataFrame({"fate": FATES, "area": areas, "share": areas / overlay.ground.area})
    if years is not None:
        table["area_per_year"] = areas / years * [1, 1, np.nan]
    return table
