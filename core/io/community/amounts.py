"""The column of a long table that holds the abundances."""

import numpy as np
import pandas as pd

from ...base.advice import give
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark
from ...base.words import capitalised, listing
from ..columns import DIAMETERS
from ..tables import Table
from .codes import is_code
from .headings import COVER, LAYER_NAMES, MASS, PLOT_NAMES, SCALE_NAMES
from .scales import PERCENT, scale_in_words

_ABUNDANCES = (
    "count", "counts", "abundance", "abund", "abondance", "abundancia", "n", "number", "individuals", "stems",
    "cover", "cov", "coverage", "percentcover", "coverpercent", "coverperc", "pctcover", "coverpct", "deckung",
    "recouvrement", "cobertura", "biomass", "basalarea", "value", "frequency", "freq", "effectif", "covercode",
    "coverclass", "coverabundance", "artmachtigkeit", "braunblanquet", "bb", "domin", "londo",
)  # fmt: skip
OCCASIONS = ("year", "census", "date", "survey", "visit", "season", "annee", "jahr", "ano")
# Numbers that describe a plant or a record, and say nothing of how much there is.
NO_ABUNDANCES = (
    *DIAMETERS,
    *PLOT_NAMES,
    *OCCASIONS,
    "height",
    "h",
    "age",
    "tag",
    "tree",
    "stem",
    *LAYER_NAMES,
    *SCALE_NAMES,
)


def abundance_columns(table: Table) -> list[str]:
    return table.named(*_ABUNDANCES)


def named_abundance(table: Table, given: str | None, notes: list[Note]) -> str | None:
    if given is not None:
        return table.column("abundance", given) if given else None
    found = abundance_columns(table)
    percentages = [column for column in found if scale_in_words(column) is PERCENT]
    if len(found) == 2 and len(percentages) == 1 and table.named("covercode"):
        text = f"The abundances are from {percentages[0]!r}. For the codes beside it, {give(abundance=...)}."
        notes.append(remark("abundances_chosen", text))
        return percentages[0]
    if len(found) > 1:
        raise InputError(
            f"The abundance in {table.name} could be {listing(map(repr, found), 'or')}. "
            f"{capitalised(give(abundance=...))} to choose one."
        )
    return found[0] if found else None


def unheaded_abundance(table: Table, rows: pd.DataFrame, taken: list[str], notes: list[Note]) -> str | None:
    """A list of individuals repeats a species within a plot. Where few repeat, some column holds the abundances."""
    others = [column for column in table.columns if column not in taken and table.keys[column] not in NO_ABUNDANCES]
    numeric = [column for column in others if could_be_amounts(table, column, rows["plot"])]
    layers = {column: table.labels(column).fillna("") for column in table.named(*LAYER_NAMES)[:1]}
    repeats = int(rows.assign(**layers).dropna().duplicated().sum())
    # Signs such as + and r, or a heading that speaks of cover, leave no doubt.
    telling = [
        column for column in numeric if holds_codes(table, column) or COVER.occurs_in(column) or MASS.occurs_in(column)
    ]
    if len(telling) == 1 and (holds_codes(table, telling[0]) or not repeats):
        return telling[0]
    if len(numeric) == 1 and not repeats:
        text = f"The abundances were taken to be {numeric[0]!r}. If each row is one individual, {give(abundance='')}."
        notes.append(doubt("abundances_guessed", text))
        return numeric[0]
    text = "No column of abundances was recognised, so each row counts as one individual."
    if others:
        text += f" If {listing(map(repr, numeric or others), 'or')} holds them, {give(abundance=...)}."
    is_list = repeats > (len(rows) / 4 if numeric else 0)
    notes.append(remark("rows_as_individuals", text) if is_list else doubt("abundances_guessed", text))
    return None


def could_be_amounts(table: Table, column: str, plots: pd.Series) -> bool:
    """Numbers, none negative, that neither count the rows nor describe whole plots."""
    values, unread = table.numbers_and_unread(column)
    if holds_codes(table, column):
        return True
    if not table.is_numeric(column) or unread.any() or (values < 0).any() or (np.diff(values) == 1).all():
        return False
    return not plots.duplicated().any() or pd.Series(values, plots.index).groupby(plots).nunique().max() > 1


def holds_codes(table: Table, column: str) -> bool:
    """Whether the column has cover codes of several kinds, and little else but numbers."""
    labels = table.labels(column)
    texts = labels[table.numbers_and_unread(column)[1]].dropna()
    are_codes = texts.map(is_code).astype(bool)
    has_signs = texts.isin(["+", "r", "2a", "2b", "2m"]).any() or texts.str.endswith("%").any()
    return bool(has_signs and labels.nunique() > 2 and (~are_codes).sum() <= len(labels) / 10)
