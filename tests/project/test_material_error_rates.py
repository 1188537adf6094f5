"""A quick sample of ``python run.py benchmark material``."""

import sys
from collections import defaultdict

import pytest
from helpers import ROOT, assert_rate

sys.path.insert(0, str(ROOT))
from benchmarks.errors.material.run import TRIALS

CLAIMS = defaultdict(list)
for trial in TRIALS:
    if trial.quick:
        CLAIMS[trial.claim, trial.is_true].append(trial)
# These run what other tests trace, and tracing would make them a fifth longer.
pytestmark = pytest.mark.no_cover


def outcomes(claim, is_true):
    return [made for trial in CLAIMS[claim, is_true] for made in trial.outcomes(trial.quick)]


@pytest.mark.parametrize("claim", [claim for claim, is_true in CLAIMS if not is_true])
def test_a_false_claim_is_rare(claim):
    assert_rate(outcomes(claim, False), at_most=True)


@pytest.mark.parametrize("claim", [claim for claim, is_true in CLAIMS if is_true])
def test_a_true_claim_is_mostly_made(claim):
    made = outcomes(claim, True)
    assert sum(made) >= len(made) / 2
