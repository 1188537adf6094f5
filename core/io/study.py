"""A study: data, subplots, settings and seeds in one file. docs/studies.md describes the format."""

import io
import json
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..base import checks
from ..base.errors import InputError
from ..geometry.window import Window
from .entries import LABEL, NOTHING, entries, entry
from .files import PathLike, existing, kind_of, wrong_kind
from .migrations import migrated
from .packing import Packer
from .study_archive import DESCRIPTION, StudyArchive, TooLarge
from .unpacking import Unpacker
from .writing import write_bytes

FORMAT = "vegpattern study"
VERSION = 5
SUFFIX = ".vegstudy"


@dataclass(frozen=True, eq=False)
class Study:
    """What an explorer needs to show the same numbers again: data, subplots and settings. It holds no results.

    Parameters
    ----------
    data : PointPattern, PolygonPattern, Image, Community, pandas.DataFrame or None
        What is analysed. Its notes are saved with their codes and weights. A data frame's index is not saved.
    subplots : dict of str to Window, optional
        The subplots by name. By default none.
    settings : dict, optional
        Numbers, text, lists and dicts by name, the seed among them. By default none.
    explorer : str, default "workbench"
        The name of the explorer that opens the study.
    title : str, default ""
        The name of the data.
    extras : dict, optional
        Further data of the same types by name, such as a second date. By default none.
    views : dict of str to dict, optional
        The settings of the explorer's other tabs, by name. By default none.
    tab : str, default ""
        The name of the tab that was showing. Empty for the explorer's own.

    Attributes
    ----------
    data, subplots, settings, explorer, title, extras, views, tab
        As given.

    Examples
    --------
    >>> study = core.Study(data.load("longleaf"), {"glade": core.Window.circle(100, 100, 30)}, {"seed": 1})
    >>> study.explorer, list(study.subplots)
    ('workbench', ['glade'])
    """

    data: Any
    subplots: dict[str, Window] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)
    explorer: str = "workbench"
    title: str = ""
    extras: dict[str, Any] = field(default_factory=dict)
    views: dict[str, dict[str, Any]] = field(default_factory=dict)
    tab: str = ""

    def save(self, path: PathLike) -> None:
        """Write the study, for :func:`read_study` or an explorer.

        Parameters
        ----------
        path : path
            The file to write, by custom ending in ".vegstudy". An existing file is replaced only once the new one is
            complete.
        """
        write_bytes(path, study_bytes(self))


def study_bytes(study: Study) -> bytes:
    packer = Packer()
    description = {
        "format": FORMAT,
        "version": VERSION,
        "explorer": study.explorer,
        "title": study.title,
        "settings": study.settings,
        "views": study.views,
        "tab": study.tab,
        "subplots": [
            {"name": name, **checks.instance(f"Subplot {name!r}", w, Window).to_dict()}
            for name, w in study.subplots.items()
        ],
        "data": None if study.data is None else packer.pack(study.data),
        "extras": {name: packer.pack(data) for name, data in study.extras.items()},
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        archive.writestr(DESCRIPTION, json.dumps(description, default=_setting))
        for name, values in packer.arrays.items():
            with archive.open(name, "w", force_zip64=True) as member:
                np.save(member, values, allow_pickle=False)
    _check_that_it_opens(buffer)
    return buffer.getvalue()


def read_study(path: PathLike) -> Study:
    """Open a study that this or any earlier version saved. Opening one runs no code from it.

    Parameters
    ----------
    path : path
        A file from :meth:`Study.save` or from an explorer.

    Returns
    -------
    Study

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     core.Study(data.load("longleaf"), settings={"seed": 1}).save(f"{folder}/pines.vegstudy")
    ...     study = core.read_study(f"{folder}/pines.vegstudy")
    >>> len(study.data), study.settings
    (584, {'seed': 1})
    """
    file = existing(path)
    if kind_of(file) != "study":
        raise wrong_kind(file, f"a study ({SUFFIX}) is needed")
    with _unharmed(file.name), zipfile.ZipFile(file) as zipped:
        archive = StudyArchive(zipped)
        description = archive.description()
        if (refusal := _other_format(description)) is None:
            return _described(migrated(description, StudyArchive(zipped)), Unpacker(archive))
    raise InputError(f"{file.name} {refusal}")


@contextmanager
def _unharmed(name: str) -> Iterator[None]:
    """Put whatever goes wrong in reading into one form. zipfile, NumPy, pandas and shapely each have many errors."""
    try:
        yield
    except TooLarge as error:
        raise InputError(f"{name} {error}. It was not saved so by vegpattern: open an earlier copy.") from error
    except MemoryError as error:
        raise InputError(f"There is not enough memory to open {name}. Close other programs.") from error
    except Exception as error:
        reason = str(error) if isinstance(error, InputError) else "A part of it cannot be read."
        raise InputError(f"{name} is damaged, or was edited. {reason} Open an earlier copy.") from error


def _other_format(description: Any) -> str | None:
    """Why this version cannot open a file that may well be sound."""
    if (name := entry(description, "format", str)) != FORMAT:
        return f"is not a vegpattern study: its format is {name!r}."
    if (version := checks.whole("Its version", entry(description, "version", int))) > VERSION:
        return (
            f"was saved by a newer vegpattern (format version {version}; this one reads up to {VERSION}). "
            "Upgrade vegpattern to open it."
        )
    return None


def _described(description: dict[str, Any], unpacker: Unpacker) -> Study:
    subplots, packed = entries(description, "subplots", dict), entry(description, "data", dict, NOTHING)
    windows = {entry(subplot, "name", *LABEL): Window.from_dict(subplot) for subplot in subplots}
    if len(windows) < len(subplots):
        raise InputError("Two of its subplots have the same name.")
    views = entry(description, "views", dict)
    return Study(
        data=None if packed is None else unpacker.unpack(packed),
        subplots=windows,
        settings=entry(description, "settings", dict),
        explorer=entry(description, "explorer", str),
        title=str(entry(description, "title", *LABEL, NOTHING)),
        extras={name: unpacker.unpack(extra) for name, extra in entry(description, "extras", dict).items()},
        views={name: entry(views, name, dict) for name in views},
        tab=entry(description, "tab", str),
    )


def _check_that_it_opens(content: io.BytesIO) -> None:
    """A study that is too large must be refused while the work is still there, and not when it is opened."""
    with zipfile.ZipFile(content) as zipped:
        try:
            archive = StudyArchive(zipped)
            for name in archive:
                archive.count(name)
        except TooLarge as error:
            raise InputError(f"This study could not be opened again: it {error}. Crop its images.") from error


def _setting(value: Any) -> Any:
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    raise InputError(f"A setting is a {type(value).__name__}, but a study holds only numbers, text, lists and dicts.")
