"""Inventories from text, and their notes by code."""

from vegpattern import core


def read_text(folder, text, plots=None, **options):
    for name, content in (("table.csv", text), ("plots.csv", plots or "")):
        (folder / name).write_text(content, encoding="utf-8")
    return core.read_community(folder / "table.csv", plots and folder / "plots.csv", **options)


def codes(community, weight=None):
    return {note.code for note in community.notes if weight in (None, note.weight)}


def said(community, code):
    return next(note for note in community.notes if note.code == code)
