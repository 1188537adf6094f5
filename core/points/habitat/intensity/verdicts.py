"""The finding about each map of a model, and its sentence."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ....base.words import count, figure, listing, p_text, percent
from ....inference.findings import NO_EVIDENCE, UNTESTABLE, Finding, cannot_be_tested, judged
from ....inference.ranks import rejects
from .inference import Inference
from .terms import CLASS

NULL = "no_effect"
LEAST_PLANTS = 5
RISES, FALLS, PEAKS, DIPS, VARIES, DIFFERS = "rises", "falls", "peaks", "dips", "varies", "differs"
CLAIMS = {
    RISES: "rises with {}",
    FALLS: "falls as {} rises",
    PEAKS: "peaks at middling values of {}",
    DIPS: "is lowest at middling values of {}",
    VARIES: "varies with {}",
    DIFFERS: "differs among the classes of {}",
}


def findings_of(inference: Inference) -> tuple[Finding, ...]:
    plants, tests = int(inference.pixels.counts.sum()), inference.tests
    least = max(LEAST_PLANTS, 2 * len(inference.terms))
    few = f"{count(plants, 'plant')} cannot bear this model. It takes {least} at least" if plants < least else ""
    held = ", with the other maps held fixed" if len(tests) > 1 else ""
    return tuple(
        judged(
            f"Does the density follow {name}{held}?", NULL, p_value, inference.level,
            direction=_direction(inference, name), subject=name, obstacle=few or _redundant(name, p_value),
        )
        for name, p_value in zip(tests["covariate"], tests["p_adjusted"], strict=True)
    )  # fmt: skip


def _redundant(name: str, p_value: float) -> str:
    return f"the other maps leave nothing to test in {name}. Leave one out" if np.isnan(p_value) else ""


def _direction(inference: Inference, name: str) -> str:
    """A peak or a dip is claimed only if the curve slopes both ways within the values, and its bend is sure."""
    own = [term for term in inference.terms if term.covariate == name]
    if own[0].kind == CLASS:
        return DIFFERS
    rows = inference.table[inference.table["covariate"] == name]
    slope, *bend = (rows["estimate"] * rows["step"]).to_numpy()
    if not bend:
        return RISES if slope > 0 else FALLS
    ends = np.quantile(own[0].column, [0.1, 0.9])
    low, high = slope + 2 * bend[0] * ends
    if low * high > 0:
        return RISES if low > 0 else FALLS
    if not rejects(rows["p"].iloc[1], inference.level):
        return VARIES
    return PEAKS if bend[0] < 0 else DIPS


def verdict(findings: Sequence[Finding], table: pd.DataFrame, tests: pd.DataFrame, level: float) -> str:
    untestable = dict.fromkeys(cannot_be_tested(one) for one in findings if one.outcome == UNTESTABLE)
    if all(one.outcome == UNTESTABLE for one in findings):
        return " ".join(untestable)
    adjusted = "adjusted " if len(findings) > 1 else ""
    sentences = [
        f"Density {CLAIMS[one.direction].format(one.subject)} ({_size(table, one, level)}{adjusted}{one.p_text})."
        for one in findings
        if one.direction
    ]
    quiet = []
    for one, p_value in zip(findings, tests["p"], strict=True):
        # An interval is not adjusted, so it may leave out zero all the same.
        if one.outcome == NO_EVIDENCE and rejects(p_value, level):
            sentences.append(
                f"The evidence on {one.subject} falls short once {len(findings)} maps are tested "
                f"({_size(table, one, level)}{p_text(p_value)}, adjusted {one.p_text})."
            )
        elif one.outcome == NO_EVIDENCE:
            quiet.append(f"{one.subject} ({adjusted}{one.p_text})")
    if quiet:
        sentences.append(f"No evidence that density follows {listing(quiet, 'or')}.")
    held = ["Each map is judged with the rest held fixed."] if len(findings) > 1 else []
    return " ".join([*sentences, *untestable, *held, _about_errors(table)])


def _size(table: pd.DataFrame, finding: Finding, level: float) -> str:
    rows = table[table["covariate"] == finding.subject]
    if rows["term"].tolist() != [finding.subject]:
        return ""
    row: Any = rows.iloc[0]
    return (
        f"× {figure(row.factor)} for each standard deviation, of {figure(row.step)}; {percent(level)} interval "
        f"{figure(row.factor_lo)} to {figure(row.factor_hi)}; "
    )


def _about_errors(table: pd.DataFrame) -> str:
    ratios = (table["se"] / table["se_poisson"])[1:].dropna()
    if ratios.empty:
        return "The test allows for clustering."
    if ratios.max() == 1:
        return "The fit leaves no clustering to allow for, so the errors are Poisson errors."
    if ratios.max() < 1.05:
        return "Allowing for clustering hardly widens the errors."
    least, most = figure(ratios.min(), 2), figure(ratios.max(), 2)
    return f"Allowing for clustering makes the errors {most if least == most else f'{least} to {most}'} times as wide."
