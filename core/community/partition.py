"""The additive partition of diversity among classes, among plots and within plots (Couteron & Pélissier 2004)."""

from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..base.arrays import Array, ratio
from ..base.notes import Note, doubt, remark
from ..base.words import count
from ..inference import ranks
from ..inference.montecarlo import MonteCarlo, ProgressOption
from ..types.inventory import Community
from .class_doubts import ClassDoubts, class_check, class_doubts
from .composition import INDICES, Composition, composition
from .partition_result import PARTS, PartitionResult
from .partition_tables import class_table, hill_table, species_table
from .rarity import chance_of_classes, least_among_classes, least_among_plots
from .species_tests import Screen, SpeciesTests, on_permutations
from .variances import Variances
from .variograms import too_few_plots

USUAL_NSIM, MOST_CHOSEN_NSIM = 999, 19_999


def partition_diversity(
    community: Community,
    classes: Any = None,
    *,
    test_rare: bool = False,
    nsim: int | None = None,
    level: float = 0.95,
    seed: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> PartitionResult:
    """Split richness, Shannon and Simpson diversity into parts among classes, among plots and within plots.

    Classes are tested by permuting the plots, and plots by permuting individuals within their class. The second test
    needs counted individuals, so cover, biomass and presences get only the first. Both tests are also made of each
    species, unless it is too rare for them. The first takes plots as independent, so where both classes and species
    form patches its p-values are too low. A difference between patchy classes is therefore tested again, allowing for
    clumped species, and a doubt says if that does not confirm it.

    Parameters
    ----------
    community : Community
        Empty plots are left out.
    classes : str, list or pandas.Series, optional
        The name of a variable of the plots, a list of names to cross, or a label for each plot. Plots without a class
        are left out. By default all plots form one class.
    test_rare : bool, default False
        True tests and adjusts for every species, however rare. A single individual can then come out significant,
        only because its class has few plants.
    nsim : int, optional
        The number of permutations, which may be 0. By default 999, or up to 19,999 where more are needed for a single
        species to pass the adjustment.
    level : float, default 0.95
        The confidence level; a test rejects at 1 − level.
    seed : int, optional
        Fixes the random numbers. By default a fresh one is drawn, and kept in ``parameters``.
    executor : concurrent.futures.Executor, optional
        Where the work runs. By default in a thread for each core.
    progress : bool or callable, optional
        True shows a bar in a terminal or notebook. A function is given a :class:`Progress` after each batch.

    Returns
    -------
    PartitionResult
        ``table`` has the columns index, total, among_classes, among_plots, within_plots, f_classes, f_plots,
        p_classes and p_plots.

    References
    ----------
    Couteron & Pélissier (2004), Additive apportioning of species diversity: towards more sophisticated models and
    analyses.

    Tarone (1990), A modified Bonferroni method for discrete data.

    Examples
    --------
    >>> table = core.partition_diversity(data.load("bci"), "Habitat", nsim=0).table
    >>> table.set_index("index")["total"].round(2).to_dict()
    {'richness': 224.0, 'shannon': 4.27, 'simpson': 0.97}
    """
    data = composition(community, classes)
    engine = MonteCarlo.checked(USUAL_NSIM if nsim is None else nsim, level, seed, executor, progress, least=0)
    individuals = community.individuals and data.values.sum() < 1e9
    variances, p = Variances(data, individuals), data.frequencies
    plots, groups = len(data.values), len(data.class_names)
    observed = np.array([variances.squares(variances.by_class), variances.squares(variances.values)])
    parts = np.maximum([p - p**2, observed[0] - p**2, observed[1] - observed[0], p - observed[1]], 0)
    freedom = groups - 1, plots - groups, int(variances.total - plots) if individuals else 0
    obstacles = _obstacles(data, freedom, individuals, engine.level)
    screens = _screens(data, individuals, engine.level, bool(test_rare))
    if nsim is None:
        engine = replace(engine, nsim=_enough([screen for among, screen in screens.items() if not obstacles[among]]))
    # Permuting plots also moves the totals of the classes. That alone would rank a few individuals as extreme, though
    # they lie as most permutations put them, so no p-value is taken below the chance of the arrangement that was seen.
    floors = {"classes": 0.0 if test_rare else chance_of_classes(data.values, data.classes), "plots": 0.0}
    is_possible = bool(freedom[0] and freedom[1]), not obstacles["plots"]
    notes = data.notes + _notes(data, freedom, individuals)
    name = classes if isinstance(classes, str) else "class"
    check = class_check(data, name, engine.level) if engine.nsim and not obstacles["classes"] else None

    def conclude(simulated: Array) -> PartitionResult:
        simulated = simulated.reshape(-1, *observed.shape)
        table = _parts(parts @ variances.weights.T, freedom)
        by_index = _p_values(observed @ variances.weights.T, simulated @ variances.weights.T, is_possible)
        tests = {
            among: SpeciesTests(screens[among], np.maximum(p_values, floors[among]), len(simulated))
            for among, p_values in zip(screens, _p_values(observed, simulated, is_possible), strict=True)
        }
        on_rare = [note for among, test in tests.items() for note in test.rare_note(f"among {among}")]
        doubts = class_doubts(check, by_index[0], tests["classes"]) if check else ClassDoubts()
        return PartitionResult(
            table=pd.DataFrame({"index": INDICES, **table, "p_classes": by_index[0], "p_plots": by_index[1]}),
            parameters={
                "classes": classes if isinstance(classes, str | None) else "given",
                "test_rare": bool(test_rare),
                **engine.parameters,
                "nsim": len(simulated),
            },
            notes=(*notes, *doubts.notes, *on_rare, *on_permutations(tests.values())),
            unit=community.unit,
            by_species=species_table(data, variances.by_class, _parts(parts, freedom), tests).assign(
                may_be_clumping=doubts.species
            ),
            hill=hill_table(
                {"total": data.values.sum(axis=0)[None], "in_a_class": variances.by_class, "in_a_plot": data.values}
            ),
            by_class=class_table(variances.by_class, data),
            _obstacles=obstacles,
            _species_tests=tests,
            _doubts=doubts.on,
        )

    return engine.run(variances, conclude)


def pseudo_f(
    among_classes: Any, among_plots: Any, within_plots: Any, freedom: tuple[int, int, int]
) -> tuple[Array, Array]:
    """Each part's mean square over that of the part below, as in a nested analysis of variance."""
    classes, plots, within = (
        ratio(part, df) for part, df in zip((among_classes, among_plots, within_plots), freedom, strict=True)
    )
    return ratio(classes, plots), ratio(plots, within)


def _screens(data: Composition, individuals: bool, level: float, test_rare: bool) -> dict[str, Screen]:
    values, classes = data.values, data.classes
    among_plots = least_among_plots(values, classes) if individuals else np.ones(values.shape[1])
    in_one_plot = np.count_nonzero(values, axis=0) == 1
    return {
        "classes": Screen(data, least_among_classes(values, classes), in_one_plot, level, test_rare),
        "plots": Screen(data, among_plots, values.sum(axis=0) == 1, level, test_rare),
    }


def _enough(screens: list[Screen]) -> int:
    """One less than a whole number of thousands."""
    needed = max((screen.permutations_needed for screen in screens), default=0)
    return min(needed // 1000 * 1000 + USUAL_NSIM, MOST_CHOSEN_NSIM)


def _parts(parts: Array, freedom: tuple[int, int, int]) -> dict[str, Array]:
    ratios = pseudo_f(parts[1], parts[2], parts[3], freedom)
    return dict(zip(["total", *PARTS, "f_classes", "f_plots"], [*parts, *ratios], strict=True))


def _p_values(observed: Array, simulated: Array, is_possible: tuple[bool, bool]) -> Array:
    """Under either permutation the pseudo-F rises with the sum of squares, so that sum is what is ranked."""
    return np.where(np.array(is_possible)[:, None], ranks.upper_p(observed, simulated), np.nan)


def _obstacles(data: Composition, freedom: tuple[int, int, int], individuals: bool, level: float) -> dict[str, str]:
    """Why the classes and the plots cannot be tested, where they cannot."""
    if not freedom[1]:
        return dict.fromkeys(("classes", "plots"), "each class has one plot. Use broader classes")
    obstacles = {"classes": too_few_plots(data.classes, level, among=True), "plots": ""}
    if not freedom[0]:
        obstacles["classes"] = "there is one class. Sort the plots into classes"
    if not individuals:
        obstacles["plots"] = "the test needs counted individuals, fewer than a billion in all"
    elif not freedom[2]:
        obstacles["plots"] = "each plot holds one individual. Use larger plots"
    elif data.values.max() == 1:
        obstacles["plots"] = "the table holds only presences, and the test needs counted individuals"
    return obstacles


def _notes(data: Composition, freedom: tuple[int, int, int], individuals: bool) -> tuple[Note, ...]:
    if not freedom[1]:
        number = count(freedom[0] + 1, "class", "classes")
        text = f"Each of the {number} has one plot, so neither test is possible. Use broader classes."
        notes = [doubt("one_plot_per_class", text)]
    elif not freedom[0]:
        notes = [remark("one_class", "There is one class, so nothing lies among classes and that part has no test.")]
    else:
        notes = []
    if not individuals or data.values.max() == 1:
        text = (
            f"The values are {'presences' if individuals else 'cover or biomass'}. Only the test of plots "
            "needs counted individuals, and is left empty."
        )
        notes.append(remark("not_individuals", text))
    return tuple(notes)
