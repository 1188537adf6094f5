"""The methods paragraph of a panel, written from the record of its job and from its results."""

from collections.abc import Iterable, Iterator, Sequence
from importlib import metadata

from .... import core
from ....core.base.notes import with_code
from ....core.base.words import capitalised, count, listing
from ....core.report.references import references_of
from ..describing import describe, life_of
from ..jobs.recipe import Call
from ..state import WHOLE
from .data_words import ROWS_LEFT_OUT, is_simulated, subplot_size, window_words
from .sentences import sentences_of
from .sentences.unrecorded import unrecorded_sentences
from .snapshot import Ground, Shot, without_cut_values


def program() -> str:
    return f"vegpattern {metadata.version('vegpattern')}"


def paragraph(shot: Shot) -> str:
    about = data_prose(shot.ground, shot.filter, shot.subplots)
    return " ".join(filter(None, [about, analysis_prose(shot), closing()]))


def with_references(text: str) -> str:
    references = references_of([text])
    return "\n\n".join([text, "References", *references]) if references else text


def closing() -> str:
    return f"The software was {program()}."


def data_prose(ground: Ground, filter_words: str, subplots: Iterable[str]) -> str:
    return _prose(_about_the_data(ground, filter_words, subplots))


def analysis_prose(shot: Shot) -> str:
    """What holds for only some of the results, such as some of the subplots, is said under their names."""
    subjects: dict[str, list[str]] = {sentence: [] for sentence in unrecorded_sentences(shot.read)}
    for call in without_cut_values(shot.calls):
        # The subplots are described with the data.
        if not (call.function.__name__ == "within" and shot.parts):
            for sentence in sentences_of(call):
                subjects.setdefault(sentence, []).extend(_keys_of(call, shot))
    everything = {name for names in subjects.values() for name in names}
    opening: list[str] = []
    ending: list[str] = []
    particular: dict[tuple[str, ...], list[str]] = {}
    for sentence, names in subjects.items():
        if names and set(names) != everything:
            particular.setdefault(tuple(dict.fromkeys(names)), []).append(sentence)
        else:
            (ending if particular else opening).append(sentence)
    middle = [f"for {_named(names)}, {'; '.join(sentences)}" for names, sentences in particular.items()]
    return _prose([*opening, *middle, *ending])


def _about_the_data(ground: Ground, filter_words: str, subplots: Iterable[str]) -> Iterator[str]:
    source, data = ground.source, ground.source.data
    if data is None:
        return
    is_mapped = isinstance(data, core.PointPattern | core.PolygonPattern)
    window = f"; the window was {window_words(data.window, data.unit)}" if is_mapped else ""
    kind = "the simulated example " if is_simulated(source) else ""
    yield f"the data were {kind}“{source.full_title}” ({describe(data)}{life_of(data)}){window}"
    if with_code(ground.notes, "window_guessed"):
        yield "that window was guessed from the mapped positions"
    if with_code(ground.notes, "window_trimmed"):
        yield "that window was trimmed to the ground that holds plants"
    yield from (note.removesuffix(".") for note in with_code(ground.notes, *ROWS_LEFT_OUT, "outside_window"))
    plants = ground.plants if filter_words or ground.plants is None else data
    if filter_words:
        left = "" if plants is None or plants is data else f", which left {count(len(plants), 'plant')}"
        yield f"they were filtered ({filter_words}){left}"
    for name in subplots:
        subplot = ground.subplots[name]
        origin = f" ({subplot.origin})" if subplot.origin else ""
        yield f"the subplot “{name}”{origin} had {subplot_size(subplot.window, data, plants)}"


def _keys_of(call: Call, shot: Shot) -> list[str]:
    """Which of the panel's several results this call gave."""
    if not isinstance(shot.view.result, dict):
        return []
    given = call.result.values() if isinstance(call.result, dict) else [call.result]
    return [key for key, result in shot.view.result.items() if any(result is one for one in given)]


def _named(names: Sequence[str]) -> str:
    return listing((f"the {WHOLE}" if name == WHOLE else f"“{name}”" for name in names), most=len(names))


def _prose(sentences: Iterable[str]) -> str:
    return " ".join(f"{capitalised(sentence)}." for sentence in sentences)
