"""The answers on gaps and other objects, whether they were given as outlines or cut from a raster."""

from dataclasses import replace

import numpy as np
import shapely

from ...base.notes import Note, with_code
from ...base.words import count, figure, length, percent
from ...geometry.window import Window
from ...inference.findings import UNTESTABLE, directions_of, withheld
from ...objects.pcf import polygon_pcf
from ...objects.sizes.fitting import gap_sizes
from ...objects.sizes.models import NAMES
from ...objects.sizes.result import GapSizesResult
from ...objects.sizes.sample import EDGE_RULES
from ...types.polygons import PolygonPattern
from ...types.suspicions.suspicion import Suspicion
from ...types.suspicions.window import about_the_window
from ..answers import Answer, Inquiry, Question, bare

SIZES = Question("sizes", "How are their sizes distributed?")
SPACING = Question("spacing", "Do they lie together or apart?")


def cover_words(pattern: PolygonPattern, one: str, several: str) -> str:
    if not len(pattern):
        return f"no {one}"
    areas, unit = pattern.areas, pattern.unit
    per_hectare = f" ({figure(1e4 * len(pattern) / pattern.window.area)} per hectare)" if pattern.unit == "m" else ""
    return (
        f"{count(len(pattern), one, several)}{per_hectare} on {percent(pattern.cover)} of "
        f"{length(pattern.window.area, unit)}², with a median area of {length(np.median(areas), unit)}² and a "
        f"greatest of {length(areas.max(), unit)}²"
    )


def sizes(inquiry: Inquiry, pattern: PolygonPattern) -> Answer:
    """The claim that is tested is that the best of the distributions does not fit."""
    fitted = gap_sizes(pattern, level=inquiry.level)
    columns = {"model": "distribution", "aic": "AIC", "delta_aic": "above the lowest", "p_fit": "p of its fit"}
    return Answer(
        sentence=bare(fitted).summary(),
        result=fitted,
        findings=tuple(finding for finding in fitted.findings if finding.subject == fitted.best),
        notes=fitted.notes,
        charts=[fitted.chart()],
        tables={
            "The distributions:": fitted.table[list(columns)].replace(NAMES).rename(columns=columns),
            f"Their parameters, with {percent(inquiry.level)} intervals:": fitted.estimates.replace(NAMES),
        },
        limit="A power law is a straight line here, but a nearly straight line is no evidence of one. The fits depend "
        "on the least area, which should be one from which everything was mapped.",
        method=f"Areas from {length(fitted.parameters['min_area'], pattern.unit)}² up were fitted by maximum "
        "likelihood with a power law, a Weibull, a lognormal and an exponential distribution, each truncated below. "
        "These were compared by AIC (Akaike 1974), and tested by chi-squared in classes of size."
        f"{_rules_words(fitted)}",
    )


def _rules_words(fitted: GapSizesResult) -> str:
    words = ""
    if step := fitted.parameters["rounding"]:
        words += (
            f" The areas came in steps of {length(step, fitted.unit)}², so each stood for all that round to it, and "
            "the truncation lay half a step under the least."
        )
    if with_code(fitted.notes, "cut_by_edge"):
        words += f" An object that the edge cuts was {EDGE_RULES[fitted.parameters['edge']]}."
    return words


def spacing(inquiry: Inquiry, pattern: PolygonPattern) -> Answer:
    test = inquiry.simulate(polygon_pcf, pattern)
    r = test.table["r"]
    held = ", but for those that the edge cuts, which stayed" if with_code(test.notes, "cut_objects_held") else ""
    # In the report's summary it stands among the other answers, without its question.
    about = "The question of spacing is left open. " if test.findings[0].outcome == UNTESTABLE else ""
    answer = Answer(
        sentence=about + bare(test).summary(),
        result=test,
        findings=test.findings,
        notes=test.notes,
        charts=[test.chart("pcf")],
        limit="Distances are from edge to edge. Above the band there are more pairs than by chance, and below it "
        "fewer. Ground that favours the objects in one part of the map makes them clustered too, and "
        "clusters leave fewer pairs for the long distances, which is no regularity of its own.",
        method=f"The pair correlation function of the distances between outlines was estimated for r from "
        f"{figure(r.iloc[0])} to {length(r.iloc[-1], pattern.unit)} (Nuske et al. 2009), and tested by the global "
        f"envelope (Myllymäki et al. 2017) of {test.parameters['nsim']:,} patterns of the same objects, turned and "
        f"placed at random without overlap{held}.",
        next_step=_after_spacing(directions_of(test.findings)),
    )
    return _if_the_window_is_right(inquiry, pattern, answer)


def doubts_on_the_window(pattern: PolygonPattern) -> tuple[Note, ...]:
    return tuple(suspicion.note for suspicion in _suspicions(pattern))


def _suspicions(pattern: PolygonPattern) -> tuple[Suspicion, ...]:
    if not with_code(pattern.notes, "window_guessed"):
        return ()
    return about_the_window(pattern.centroids, pattern.window, pattern.unit, "object")


def _if_the_window_is_right(inquiry: Inquiry, pattern: PolygonPattern, answer: Answer) -> Answer:
    """Ground that was never searched passes for a pattern, so a claim must also hold without it."""
    if not (answer.departs and (suspicions := _suspicions(pattern))):
        return answer
    searched = suspicions[0].window or pattern.window
    window = Window.from_parts(shapely.union_all([searched.geometry, *pattern.polygons]))
    again = inquiry.simulate(polygon_pcf, PolygonPattern(pattern.polygons, window, unit=pattern.unit, tidy=False))
    method = f"{answer.method} A departure was claimed only if it also holds once {suspicions[0].remedy}."
    if directions_of(answer.findings) <= directions_of(again.findings):
        return replace(answer, method=method)
    reason = f"the test rejects in the guessed window, but not in the same way once {suspicions[0].remedy}"
    sentence = f"It cannot be told whether the objects are placed at random: {reason}."
    return replace(
        answer, sentence=sentence, findings=(withheld(answer.findings[0], reason),), method=method, next_step=""
    )


def _after_spacing(directions: set[str | None]) -> str:
    if "clustered" in directions:
        return "Lay the objects over soil and relief, since one map cannot tell contagion from a varying habitat."
    return "In the Gaps explorer, see whether the result holds with another least area, and compare a second date."
