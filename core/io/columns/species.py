"""The column of species."""

import re

import pandas as pd

from ...base.notes import Note, remark
from ...base.words import listing
from ..tables import Table
from .reasons import BY_NAME
from .words import Vocabulary

# Whole names, the most trusted first.
SPECIES: tuple[str, ...] = (
    *("species", "speciesname", "treespecies", "scientificname", "taxon", "binomial", "latin", "latinname"),
    *("sp", "spp", "spcode", "speciescode", "mnemonic", "espece", "essence", "especie", "baumart", "art"),
)
_WORDS = Vocabulary(
    "sp spp sps spc spec spcd spe?code sppcode spname specie taxon taxa taxonid ess esp soort druh fafaj tur вид",
    "species especie espece essence scientif cientif baumart holzart boomsoort gatunek drevina puulaji tradslag "
    "treslag пород 树种 樹種 種名 种名 物种 和名 수종",
)
_COMMON_NAMES = Vocabulary("commonname localname nom(e|bre)?(vulgar|comu[mn]|popular|commun)", "vernacul")
_NOT_A_NAME = Vocabulary("n count counts number richness group gravity area author authority rank previous old")
BINOMIAL = re.compile(r"[A-Z][a-z]{2,}[ _]([a-z-]{2,}(a|us|um|is|ii|ae|ns|or|ur|er|on|es|x|i)|spp?\.?)( .*)?")


def species_columns(table: Table) -> dict[str, str]:
    """The columns that could hold the species, the likeliest first, each with its evidence."""
    found = dict.fromkeys(table.named(*SPECIES), BY_NAME)
    worded = [column for column in table.columns if _WORDS.occurs_in(column) and not _NOT_A_NAME.occurs_in(column)]
    found |= {column: "a word in its name" for column in worded if column not in found and _holds_codes(table, column)}
    others = [column for column in table.searched_columns if column not in found]
    found |= {column: "its Latin names" for column in others if _holds_binomials(table, column)}
    common = [column for column in table.columns if _COMMON_NAMES.occurs_in(column) and not table.is_numeric(column)]
    found = found or dict.fromkeys(common, BY_NAME)
    if not found and not table.has_header:
        texts = [column for column in table.columns if not table.is_numeric(column)]
        return {texts[0]: "the only column of text"} if len(texts) == 1 else {}
    # A tally beside the data may be headed "Species" too.
    filled = {column: int(table.labels(column).notna().sum()) for column in found}
    order = sorted(found, key=lambda column: filled[column] < 0.5 * max(filled.values()))
    return {column: found[column] for column in order}


def species_of(table: Table, column: str | None) -> tuple[pd.Series | None, str | None, list[Note]]:
    """The species names, the column that they come from, and notes. An epithet is joined to its genus."""
    found = list(species_columns(table)) if column is None else [table.column("species", column)]
    if not found:
        return None, None, []
    names = _names_in(table, found[0])
    notes = []
    if others := found[1:]:
        text = f"Species are from {found[0]!r}. Other candidates: {listing(map(repr, others))}."
        notes.append(remark("species_column_chosen", text))
    if genus := genus_column(table, found[0]):
        pairs = zip(table.labels(genus), names, strict=True)
        names = pd.Series([_binomial(*pair) for pair in pairs], index=names.index, dtype=object)
    if alike := _differing_in_case(names):
        text = f"Kept apart, though they differ only in letter case: {listing(map(repr, alike))}."
        notes.append(remark("species_differ_in_case", text))
    return names, found[0], notes


def genus_column(table: Table, species: str) -> str | None:
    """The column whose words go before those of the species."""
    may_be_epithets = table.keys[species] in ("species", "speciesname", "espece", "especie")
    return next(iter(table.named("genus", "genre", "genero")), None) if may_be_epithets else None


def _names_in(table: Table, column: str) -> pd.Series:
    """Among codes of two letters, "nd" is Nothofagus dombeyi, and not "no data"."""
    names, written = table.labels(column), table.labels(column, keep_missing_words=True)
    known = names.dropna().unique()
    if len(known) and all(len(name) == 2 and name.isalpha() for name in known):
        return names.where(~written.isin(["nd", "Nd", "ND"]), written)
    return names


def _holds_codes(table: Table, column: str) -> bool:
    values = table.numbers_and_unread(column)[0]
    return bool(table.labels(column).notna().any()) and not (values % 1 > 0).any()


def _holds_binomials(table: Table, column: str) -> bool:
    cells = table.cells[column].head(300).dropna()
    return sum(bool(BINOMIAL.fullmatch(str(cell))) for cell in cells) > 0.6 * len(cells)


def _binomial(genus: str | None, epithet: str | None) -> str | None:
    if genus is None or epithet is None:
        return epithet or (genus and f"{genus} sp.")
    return epithet if epithet.startswith(f"{genus} ") else f"{genus} {epithet}"


def _differing_in_case(names: pd.Series) -> list[str]:
    distinct = pd.Series(sorted(names.dropna().unique()), dtype=object)
    return list(distinct[distinct.str.lower().duplicated(keep=False)])
