"""A quick sample of ``python run.py benchmark errors``: each test meets each of its truths in a few of the cells."""

import sys
from itertools import product

import numpy as np
import pytest
from helpers import ROOT, assert_rate

sys.path.insert(0, str(ROOT))
from benchmarks.errors.cases import PLANTS, WINDOWS, Case
from benchmarks.errors.tests import TESTS

CELLS = list(product(WINDOWS, PLANTS, (False, True)))
# docs/error-rates.md shows where these fail. They must then say so themselves.
LIBERAL = {"Subplots, the paper's test": "even", "L, smoothed intensity": "patches"}
# These run what other tests trace, and tracing would make them a fifth longer.
pytestmark = pytest.mark.no_cover


@pytest.mark.parametrize("test", TESTS, ids=lambda test: test.name)
def test_false_alarms_are_rare_or_come_with_a_doubt(test):
    cases = [Case(test.nulls[k % len(test.nulls)], *cell) for k, cell in enumerate(CELLS)]
    outcomes = [(case.truth, *test.outcome(case.pattern(5000 + k), case.truth, k)) for k, case in enumerate(cases)]
    alarms = [unwarned if LIBERAL.get(test.name) == truth else rejects for truth, rejects, unwarned in outcomes]
    assert_rate(alarms, at_most=True)


@pytest.mark.parametrize("test", [test for test in TESTS if test.powers], ids=lambda test: test.name)
def test_a_true_pattern_is_found(test):
    cases = [Case(truth, window, "dense", False) for truth in test.powers[:2] for window in ("square", "belt")]
    assert np.mean([test.outcome(case.pattern(5000), case.truth, 0)[0] for case in cases]) >= 0.5
