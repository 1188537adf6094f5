"""`vegpattern batch`: many files, past bad files, and on from where an earlier run stopped."""

import hashlib
import json
import os
import sys
from collections import Counter
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from contextvars import copy_context
from importlib import metadata
from pathlib import Path
from typing import Any

import pandas as pd

from .. import core
from ..core.io.export import csv_bytes
from ..core.io.files import existing, kind_of
from ..core.io.writing import safe_name
from ..core.report.choosing import look_at
from .batch_folder import SUMMARY, SUMMARY_FILE, BatchFolder, refusal
from .inputs import files_read, is_file
from .kinds import STEM_MAP, kind_in, only, read
from .own_pages import sealed
from .reading_flags import IMAGES, OF_AN_IMAGE

FILES_AT_ONCE = 4
WAKING_SECONDS = 0.1

Row = dict[str, Any]


def batch(files: list[Path], folder: Path, options: dict[str, Any], executor: Executor | None) -> list[Row]:
    """Analyse each file, write summary.csv, and return its rows."""
    inputs = [path for file in files for path in files_read(file, _reading(file, options))]
    results = BatchFolder(folder, inputs)
    results.check_summary()
    files = _to_analyse(files, results)
    results.make()
    # A cluster has room for the simulations of several files at once.
    pool = ThreadPoolExecutor(1 if executor is None else FILES_AT_ONCE)
    try:
        # The context carries the wording of advice into the threads.
        futures = [
            pool.submit(copy_context().run, _row, results, options, executor, file, names)
            for file, names in zip(files, _output_names(files), strict=True)
        ]
        rows = [_awaited(future) for future in futures]
        results.write(SUMMARY, {SUMMARY_FILE: csv_bytes(pd.DataFrame(rows))})
    except KeyboardInterrupt:
        results.close()
        print("Stopped. Run the same command again to go on from here.", file=sys.stderr, flush=True)
        raise
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
    return rows


def _awaited(future: "Future[Row]") -> Row:
    # On Windows, Ctrl+C does not interrupt a wait that has no timeout.
    while not future.done():
        wait([future], WAKING_SECONDS)
    return future.result()


def _to_analyse(files: list[Path], results: BatchFolder) -> list[Path]:
    """Each file once, less the batch's own output, which a wildcard brings in when the folder is the same."""
    chosen: dict[Path, Path] = {}
    for file in files:
        if results.holds(file):
            print(f"{file}: passed over, as a batch wrote it", flush=True)
        else:
            chosen.setdefault(Path(os.path.realpath(file.parent)) / file.name, file)
    if not chosen:
        raise core.InputError("All of these files were written by a batch. Name the stem maps or images themselves.")
    return list(chosen.values())


def _output_names(files: list[Path]) -> list[list[str]]:
    """For each file, the names that its outputs may have, the better first."""
    stems = [safe_name(file.stem) for file in files]
    uses = Counter([SUMMARY, *map(str.casefold, stems)])
    marks = (hashlib.sha256(os.fsencode(os.path.realpath(file))).hexdigest()[:6] for file in files)
    return [
        [stem, f"{stem}-{mark}"] if uses[stem.casefold()] == 1 else [f"{stem}-{mark}"]
        for stem, mark in zip(stems, marks, strict=True)
    ]


def _row(results: BatchFolder, options: dict[str, Any], executor: Executor | None, file: Path, names: list[str]) -> Row:
    try:
        return _one(results, options, executor, file, names)
    except Exception as error:
        # What a stopped batch breaks off has not failed.
        results.check_open()
        reason = str(error) if isinstance(error, core.InputError) else f"{type(error).__name__}: {error}"
        print(f"{file}: FAILED. {reason}", file=sys.stderr, flush=True)
        return {"file": str(file), "status": "failed", "summary": reason}


def _one(results: BatchFolder, options: dict[str, Any], executor: Executor | None, file: Path, names: list[str]) -> Row:
    endings: tuple[str, ...]
    if kind_of(existing(file)) == "image":
        analyse, endings = _image, (".html", ".csv")
        options = options["image"] | {"monte_carlo": options["monte_carlo"]}
    else:
        analyse, endings = _first_look, (".html",)
        options = {"reading": _reading(file, options), "monte_carlo": options["monte_carlo"]}
    stamp = _stamp(file, options)
    for name in names:
        if (row := results.finished(name, stamp)) is not None:
            print(f"{file}: already done", flush=True)
            return row | {"file": str(file)}
    name = _free_name(results, names, endings)
    contents, found = analyse(file, options, executor=executor, progress=results.check_open)
    row = {"file": str(file), "status": "done", "page": f"{name}.html", **found}
    results.write(name, {name + ending: contents[ending] for ending in endings}, stamp, row)
    print(f"{file}: {found['summary']}", flush=True)
    return row


def _free_name(results: BatchFolder, names: list[str], endings: tuple[str, ...]) -> str:
    reason = ""
    for name in names:
        outputs = [name + ending for ending in endings]
        if (obstacle := results.obstacle(name, outputs)) is None:
            if reason:
                print(f"{reason}, so it is kept, and the results go to {' and '.join(outputs)}.", flush=True)
            return name
        reason = obstacle
    raise refusal(reason)


def _reading(file: Path, options: dict[str, Any]) -> dict[str, Any]:
    """The reading options, with the .wkt file beside a stem map as its window unless they give one."""
    outline = file.parent / f"{file.stem}.wkt"
    beside = {"window": str(outline)} if is_file(outline) and outline != file else {}
    return beside | options["reading"]


def _stamp(file: Path, options: dict[str, Any]) -> str:
    """Changes with the program, the options, and the content of every file that is read."""
    digest = hashlib.sha256(json.dumps([metadata.version("vegpattern"), options], sort_keys=True, default=str).encode())
    for path in files_read(file, options.get("reading", {})):
        with path.open("rb") as stream:
            digest.update(os.fsencode(path.name) + hashlib.file_digest(stream, "sha256").digest())
    return digest.hexdigest()


def _first_look(file: Path, options: dict[str, Any], **running: Any) -> tuple[dict[str, bytes], Row]:
    """The content of the output by its ending, and the findings for the summary."""
    given = options["reading"]
    # One line of flags serves files of several kinds, so each takes those that are its own.
    kind = STEM_MAP if kind_of(file) == "study" else kind_in([file], given)
    data, kind = read([file], only(given, kind.reading), kind)
    look = look_at(data, title=f"A first look at {file.stem}", **options["monte_carlo"], **running)
    size = {"plants": len(data), "area": data.window.area} if kind is STEM_MAP else {}
    adjusted = {f"p adjusted, {row.question}": row.p_adjusted for row in look.table.itertuples()}
    return {".html": sealed(look.html())}, {
        "summary": look.summary(),
        **size,
        **adjusted,
        "notes": " ".join(look.notes),
    }


def _image(file: Path, options: dict[str, Any], **running: Any) -> tuple[dict[str, bytes], Row]:
    """The first look, with the texture of each window as a table."""
    image = core.read_image(file, **only(options, IMAGES))
    block = options["block"] or min(100, min(image.shape) // 4) * image.pixel_size
    asked = only(options, OF_AN_IMAGE) | {"block": block}
    look = core.image_report(image, title=f"A first look at {file.stem}", **asked, **options["monte_carlo"], **running)
    if "texture" not in look.results:
        raise core.InputError(look.summary())
    waves = look.results.get("wavelength")
    found = {name: getattr(waves, f"dominant_{name}", None) for name in ("wavelength", "direction")}
    outputs = {".html": sealed(look.html()), ".csv": csv_bytes(look.results["texture"].table.drop(columns="image"))}
    return outputs, {"summary": look.summary(), **found, "notes": " ".join(look.notes)}
