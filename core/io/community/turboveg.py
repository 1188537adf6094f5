"""Turboveg's own files: its XML, its dBase tables, and its list of species by number."""

from dataclasses import replace
from pathlib import Path
from xml.etree.ElementTree import Element

import pandas as pd

from ...base.advice import give
from ...base.errors import InputError, import_extra
from ...base.notes import Note, doubt, remark
from ...base.words import listing
from ..compression import start_of
from ..files import check_rows
from ..gpx import xml_root
from ..tables import Table, frame_table
from .abundances import Abundances

SPECIES_NUMBERS = ("speciesnr", "taxonusageid")
_NAMES = ("abbreviat", "taxonname", "speciesname", "species", "taxon", "name")
_DBASE_VERSIONS = b"\x03\x30\x31\x83\x8b\xf5"


def is_turboveg_xml(file: Path) -> bool:
    return b"<Plot_package" in start_of(file, 4096).replace(b"\0", b"")


def is_dbase(file: Path) -> bool:
    """It starts with its version, the day of its last change and the number of its records."""
    with file.open("rb") as stream:
        start = stream.read(32)
    return len(start) == 32 and start[0] in _DBASE_VERSIONS and 1 <= start[2] <= 12 and start[3] <= 31 and start[7] == 0


def dbase_table(file: Path, encoding: str | None) -> Table:
    pyogrio = import_extra("pyogrio", "geo", "Reading dBase tables")
    try:
        check_rows(file.name, pyogrio.read_info(file)["features"])
        meta, _, _, fields = pyogrio.raw.read(file, read_geometry=False, datetime_as_string=True, encoding=encoding)
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError, UnicodeError, LookupError) as error:
        raise InputError(f"{file.name} cannot be read as a dBase table. It must be whole, and end in .dbf.") from error
    return frame_table(pd.DataFrame(dict(zip(meta["fields"], fields, strict=True))), file.name)


def xml_tables(file: Path) -> tuple[Table, Table]:
    """The records and the header data."""
    root = xml_root(file)
    names = {record.get("nr"): record.get("name") for record in root.iter("species_record")}
    plots = root.findall("Plots/Plot")
    numbers = [plot.get("releve_nr", "") for plot in plots]
    if len(set(numbers)) < len(numbers):  # They come from several databases.
        numbers = [f"{plot.get('database', '')} {number}".strip() for plot, number in zip(plots, numbers, strict=True)]
    records = [
        (number, names.get(record.get("nr")) or record.get("nr"), record.get("layer", ""), record.get("cover", ""))
        for plot, number in zip(plots, numbers, strict=True)
        for record in plot.findall("species_data/species/standard_record")
    ]
    headers = pd.DataFrame([_header(plot) | {"releve_nr": number} for plot, number in zip(plots, numbers, strict=True)])
    table = frame_table(pd.DataFrame(records, columns=["releve_nr", "species", "layer", "cover"]), file.name)
    return table, frame_table(headers, file.name)


def _header(plot: Element) -> dict[str, str]:
    standard = {name: value for one in plot.findall("header_data/standard_record") for name, value in one.items()}
    return standard | {one.get("name", ""): one.get("value", "") for one in plot.findall("header_data/udf_record")}


def is_species_list(table: Table) -> bool:
    return bool(table.named(*SPECIES_NUMBERS) and table.named(*_NAMES) and not table.named("relevenr"))


def with_species_names(abundances: Abundances, listed: Table | None, notes: list[Note]) -> Abundances:
    """The abundances with names in place of the numbers or codes that the list explains."""
    if listed is None:
        if any(repr(column) in abundances.source for column in ("SPECIES_NR", "species_nr")):
            text = f"The species are known by their numbers only. For their names, {give(species_list=...)}."
            notes.append(remark("species_numbered", text))
        return abundances
    if len(listed.columns) < 2:
        raise InputError(f"{listed.name} has one column, but a list of species needs their numbers and their names.")
    key = next(iter(listed.named(*SPECIES_NUMBERS)), listed.columns[0])
    name = next(column for column in (*listed.named(*_NAMES), *listed.columns) if column != key)
    pairs = zip(listed.labels(key), listed.labels(name), strict=True)
    names = {number: words for number, words in pairs if words}
    notes.append(remark("species_named", f"The species were named by {key!r} and {name!r} of {listed.name}."))
    if unknown := [species for species in abundances.species if species not in names]:
        text = f"Not in {listed.name}, and left as they are: the species {listing(unknown)}."
        notes.append(doubt("species_not_listed", f"{text} Check that it is the list of this database."))
    names |= {species: species for species in unknown}
    records = abundances.records.assign(species=abundances.records["species"].map(names))
    return replace(abundances, records=records, species=list(dict.fromkeys(map(names.__getitem__, abundances.species))))
