"""What the values are, counts or cover; their conversion; and the notes that say so."""

import numpy as np
import pandas as pd

from ...base.advice import give
from ...base.arrays import Array
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark
from ...base.words import listing
from .abundances import Abundances
from .codes import are_joined_codes
from .headings import COUNTS, COVER, MASS
from .scales import NUMBERS, PERCENT, PRESENCE, Scale, ordinal_values

# With fewer records than this, small numbers say nothing.
LEAST_JUDGED, LEAST_PRESENCES = 8, 30
# The whole numbers to which programs and people round the classes of Braun-Blanquet.
_MIDPOINTS = (1, 2, 3, 4, 5, 8, 9, 10, 13, 15, 18, 19, 20, 37, 38, 62, 63, 68, 87, 88)


def are_individuals(abundances: Abundances, scales: list[Scale], given: bool | None) -> bool:
    if given and any(scale.is_percent for scale in scales):
        raise InputError(
            f"The values were read as cover ({listing(scale.title for scale in scales)}), so they count no "
            f"individuals. If they are counts, {give(scale='numbers')}; if not, {give(individuals=False)}."
        )
    if given is not None:
        return given
    is_whole = not (abundances.records["number"] % 1 > 0).any()
    return scales == [NUMBERS] and is_whole and not _is_headed_as_amount(abundances.heading)


def are_presences(abundances: Abundances) -> bool:
    """Among so many counts, one would be a 2."""
    records = abundances.records
    are_ones = len(records) >= LEAST_PRESENCES and (records["number"] == 1).all()
    return bool(
        are_ones and not COUNTS.occurs_in(abundances.heading) and not records.duplicated(["plot", "species"]).any()
    )


def scale_notes(scales: list[Scale], values: Array, conversion: str | None) -> list[Note]:
    """A note for each scale, with the values of those of its classes that occur."""
    notes = []
    for scale in scales:
        if scale.classes:
            used = ", ".join(f"{code} = {value:g}" for code, value in scale.classes.items() if value in values)
            text = f"Read on {scale.title}{', as per cent cover' * scale.is_percent}: {used} ({scale.basis})."
        else:
            text = f"Read as {scale.title}."
        if scale is not NUMBERS:
            notes.append(remark("cover_scale", f"{text} For another scale, {give(scale=...)}."))
    if conversion == "ordinal":
        text = (
            "Cover was then converted to the ordinal values of van der Maarel (1979), from 1 for r to 9 for over 75%."
        )
        notes.append(remark("cover_converted", text))
    elif conversion == "presence":
        notes.append(remark("cover_converted", "The values were converted to presences: 1 for any amount."))
    return notes


def converted(values: pd.DataFrame, scales: list[Scale], conversion: str | None) -> pd.DataFrame:
    if conversion == "presence":
        return (values > 0).astype(int)
    if conversion != "ordinal":
        return values
    if PRESENCE in scales or (NUMBERS in scales and values.to_numpy().max() > 100):
        raise InputError(
            "Ordinal values are classes of per cent cover, but the table holds presences, or values over 100. "
            f"Leave them as they are, or {give(conversion='presence')}."
        )
    return pd.DataFrame(ordinal_values(values.to_numpy()), values.index, values.columns)


def on_plain_numbers(abundances: Abundances, individuals: bool, is_told: bool, is_plain: bool) -> list[Note]:
    """What was assumed. The user gave ``individuals`` if ``is_told``, and ruled out codes if ``is_plain``."""
    numbers, heading = abundances.records["number"].to_numpy(), abundances.heading
    if individuals and (is_told or COUNTS.occurs_in(heading)):
        return []
    if individuals:
        taken = "The whole numbers were taken as counted individuals"
        remedy = f"If they are cover or biomass, {give(individuals=False)}."
    else:
        taken, remedy = "The numbers were taken as they stand, as cover or biomass", ""
    may_be_codes = not is_plain and not MASS.occurs_in(heading)
    if may_be_codes and (candidates := _candidates(numbers, is_cover=COVER.occurs_in(heading))):
        text = f"{taken}, but they could be {candidates}. If they are codes, {give(scale=...)}. {remedy}"
        return [doubt("scale_ambiguous", text.strip())]
    if not individuals:
        return (
            []
            if is_told or not _is_headed_as_amount(heading)
            else [remark("values_as_cover", f"{taken}, by their heading.")]
        )
    if sign := _sign_of_cover(numbers, abundances.records.groupby("species")["layer"].nunique().max() > 1):
        return [doubt("may_be_cover", f"{taken}, but they look like cover: {sign}. {remedy}")]
    return [remark("individuals_assumed", f"{taken}. {remedy}")]


def is_percent(abundances: Abundances, scales: list[Scale], values: Array) -> bool:
    """Whether values that count no individuals can be shares of the ground."""
    return PERCENT in scales or (values.max() <= 100 and not MASS.occurs_in(abundances.heading))


def _is_headed_as_amount(heading: str) -> bool:
    return COVER.occurs_in(heading) or MASS.occurs_in(heading)


def _candidates(numbers: Array, *, is_cover: bool) -> str:
    """The scales whose codes the numbers could all be."""
    distinct = set(np.unique(numbers).round(6).tolist())
    if len(numbers) < LEAST_JUDGED and not (is_cover and len(distinct) > 2):
        return ""
    if distinct == {1}:
        return "presences"
    if distinct <= set(range(1, 6)):
        return "codes of Braun-Blanquet, Domin or Londo, since none is over 5"
    if distinct <= set(range(1, 11)):
        ordinal = "" if 10 in distinct else " or ordinal values of van der Maarel"
        return f"codes of Domin or Londo{ordinal}, since none is over {max(distinct):g}"
    if distinct <= {0.1, 0.2, 0.4, *range(1, 11)}:
        return "codes of Londo, since the only fractions are 0.1, 0.2 and 0.4"
    if distinct <= {round(cover + sociability / 10, 1) for cover in range(6) for sociability in range(6)}:
        return "codes of Braun-Blanquet, with 0.5 for + or with the sociability after the point"
    if are_joined_codes(numbers):
        return "codes of Braun-Blanquet, with the sociability as the second digit"
    return ""


def _sign_of_cover(numbers: Array, has_layers: bool) -> str:
    large = numbers[numbers > 5]
    if numbers.max() > 100:
        return ""
    if has_layers:
        return "they are given by layer, and none is over 100"
    if len(large) >= 3 and np.isin(numbers, _MIDPOINTS).all() and np.isin(large, (37, 38, 62, 63, 68, 87, 88)).any():
        return "they are the rounded midpoints of cover classes"
    if len(large) >= 4 and np.mean(large % 5 == 0) >= 0.7:
        return "none is over 100, and most of the larger ones are multiples of 5"
    if len(numbers) >= 30 and len(distinct := np.unique(numbers)) <= min(12, distinct.max() / 2):
        return f"they take only {len(distinct)} values, up to {distinct.max():g}"
    return ""
