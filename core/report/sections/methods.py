"""The methods, as a paper would give them."""

from collections.abc import Sequence
from importlib import metadata

from ...base.words import figure, length, listing, percent
from ..further.topic import Topic
from ..html import items, paragraph, section
from ..parts import Parts
from ..references import references_of


def write(look: Parts, topics: Sequence[Topic]) -> str:
    unit, r, local = look.unit, look.whole.table["r"], look.density.parameters
    sentences = [
        f"Local density was counted within {length(local['radius'], unit)} of nodes "
        f"{length(local['spacing'], unit)} apart "
        "(Pélissier & Goreaud 2001), and its variance compared with random patterns.",
        f"L(r) = √(K/π) − r was estimated for r from {figure(r.iloc[0])} to {length(r.iloc[-1], unit)} with Ripley's "
        "isotropic correction (Goreaud & Pélissier 1999) and the divisor n(n − 1), and tested by the global "
        f"extreme-rank-length envelope (Myllymäki et al. 2017) against {look.whole.null_words}.",
    ]
    if look.parameters["null"] == "local":
        sentences.append("That null model redraws each plant uniformly within its own cell.")
    if look.pattern.suspicions:
        remedies = listing(suspicion.remedy for suspicion in look.pattern.suspicions)
        sentences.append(f"A departure was claimed only if it also holds once {remedies}.")
    if look.delineation:
        cut = look.delineation.parameters
        sentences.append(
            f"Subplots follow the contour {figure(cut['low'])} of a Lowess surface over {cut['neighbours']} nodes."
        )
    if look.quadrats:
        sentences.append(
            "The mean distance to the nearest neighbour was tested in quadrats of "
            f"{length(look.quadrats.parameters['size'], unit)}, "
            "a size chosen from bias and variance, "
            "and the p-values by a Kolmogorov–Smirnov test (Couteron et al. 2003)."
        )
    waves = look.spectrum.parameters
    bounds = f"{waves['nsim']} simulations" if waves["nsim"] else "χ² bounds"
    sentences.append(
        "Spectra cover the wavenumbers {} to {} (Couteron 2002), with {}.".format(*waves["wavenumbers"], bounds)
    )
    if look.species:
        sentences.append(f"Each species met {look.species.parameters['nsim']:,} simulations.")
    sentences.append(
        f"Other tests used {look.parameters['nsim']:,} simulations with the observed number of plants. The level was "
        f"{percent(look.parameters['level'])}, with Holm's adjustment; the seed was {look.parameters['seed']}, and the "
        f"program vegpattern {metadata.version('vegpattern')}."
    )
    sentences += dict.fromkeys(one.method for topic in topics for one in topic.answers.values() if one.method)
    sentences += [
        f"The {topic.tests} tests on {topic.name} shared an error rate of their own, by Bonferroni's rule."
        for topic in topics
        if topic.tests > 1
    ]
    return section("Methods", paragraph(" ".join(sentences)), items(references_of(sentences), "references"))
