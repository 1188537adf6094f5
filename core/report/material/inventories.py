"""A first look at an inventory."""

from collections.abc import Sequence
from concurrent.futures import Executor

import numpy as np
import pandas as pd

from ...base import checks
from ...base.advice import give
from ...base.errors import InputError
from ...base.notes import Note, remark
from ...base.words import count, listing
from ...community.composition import has_distances
from ...community.tables import is_categorical
from ...inference.montecarlo import MonteCarlo, ProgressOption
from ...types.inventory import Community
from ..answers import inquiring, on_the_unit
from .classes import classes_question, compared
from .diversity import DIVERSITY, are_presences, diversity
from .gradients import ARRANGEMENT, GRADIENTS, arrangement, gradients
from .page import Reading
from .report import Report, reported

LEAST_PLOTS = 3
MOST_VARIABLES, MOST_CLASSES = 3, 12
SHOWN = 6


def inventory_report(
    community: Community,
    *,
    title: str = "A first look",
    classes: str | Sequence[str] | None = None,
    nsim: int | None = None,
    level: float = 0.95,
    seed: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> Report:
    """Ask of an inventory: how diverse is it, what are its gradients, do its classes differ, and are near plots alike?

    ``.save("report.html")`` writes the answers up as one page. Classes that lie in patches are said to differ only if
    clumped species cannot explain it.

    Parameters
    ----------
    community : Community
        Three plots or more. Without positions the last question is not asked.
    title : str, default "A first look"
        The heading of the page.
    classes : str or list of str, optional
        The variables of the plots whose classes are compared, one at a time. By default the first three that hold
        text, with at most 12 classes, of which two or more have several plots.
    nsim : int, optional
        The number of permutations for each test: by default 999, or more where the level or the species need them.
    level : float, default 0.95
        The confidence level of the report as a whole.
    seed : int, optional
        Fixes the random numbers. By default a fresh one is drawn, and kept in ``parameters``.
    executor : concurrent.futures.Executor, optional
        Where the work runs. By default in a thread for each core.
    progress : bool or callable, optional
        True shows a bar in a terminal or notebook. A function is given a :class:`Progress` after each batch.

    Returns
    -------
    Report
        Its questions are "diversity", "gradients", "classes of" each variable, and "arrangement".

    Examples
    --------
    >>> core.inventory_report(data.load("bci"), classes="Habitat", nsim=99, seed=1).table["question"].tolist()
    ['classes of Habitat', 'arrangement']

    References
    ----------
    Couteron & Pélissier (2004); Couteron & Ollier (2005).
    """
    if len(checks.instance("community", community, Community)) < LEAST_PLOTS:
        raise InputError(f"The inventory has {count(len(community), 'plot')}, but a report needs {LEAST_PLOTS}.")
    names, passed_over = _class_variables(community, classes)
    tests = len(names) + has_distances(community)
    engine = MonteCarlo.checked(nsim, level, seed, executor, progress, usual=999, tests=tests)
    unnamed = on_the_unit(community.unit) if has_distances(community) else ()
    with inquiring(engine, tests, tests, (*community.notes, *unnamed, *passed_over)) as inquiry:
        inquiry.ask(DIVERSITY, diversity, community)
        inquiry.ask(GRADIENTS, gradients, community, next(iter(names), None))
        for name in names:
            inquiry.ask(classes_question(name), compared, community, name, nsim)
        if has_distances(community):
            inquiry.ask(ARRANGEMENT, arrangement, community)
    return reported(inquiry, _reading(community, names), title, community.unit, engine, classes=names)


def _class_variables(community: Community, given: str | Sequence[str] | None) -> tuple[list[str], tuple[Note, ...]]:
    """Those to compare, and a note on any other that could have been."""
    if given is not None:
        names = list(dict.fromkeys(given if isinstance(given, list | tuple) else [given]))
        for name in names:
            community.variable(name)
        return names, ()
    plots, most = community.plots, min(MOST_CLASSES, len(community) // 2)
    possible = [name for name in plots if name not in ("x", "y") and _is_replicated(plots[name], most)]
    names = [name for name in possible if is_categorical(plots[name])][:MOST_VARIABLES]
    if not (others := [name for name in possible if name not in names]):
        return names, ()
    text = f"Not compared as classes: {listing(map(repr, others))}. For one of them, {give(classes=others[0])}."
    return names, (remark("classes_passed_over", text),)


def _is_replicated(variable: pd.Series, most: int) -> bool:
    sizes = variable.value_counts()
    return bool(np.count_nonzero(sizes) <= most and np.sum(sizes > 1) > 1)


def _reading(community: Community, names: list[str]) -> Reading:
    counts = community.counts
    values = count(int(counts.to_numpy().sum()), "individual") if community.individuals else "cover or other amounts"
    values = "presences" if are_presences(community) else values
    sentence = f"{count(len(community), 'plot')} and {count(counts.shape[1], 'species', 'species')}, with {values}."
    if not has_distances(community):
        sentence += " The plots have no positions of their own, so their arrangement is not tested."
    corner = counts.iloc[:SHOWN, :SHOWN].rename_axis(index="plot", columns=None).reset_index(allow_duplicates=True)
    chart = next(iter(community.charts(next(iter(names), None)).values()))
    return Reading(sentence, chart, {"The first plots and species, to check against the file:": corner})
