import numpy as np
import pytest
from helpers import SQUARE, WINDOWS, distances
from numpy.testing import assert_allclose, assert_array_equal
from vegpattern import core
from vegpattern.core import InputError


def nearest(pattern):
    return np.sort(distances(pattern.xy), axis=1)[:, 1]


def thinned(intensity, radius):
    return -np.expm1(-intensity * np.pi * radius**2) / (np.pi * radius**2)


@pytest.mark.parametrize(
    ("simulate", "arguments", "intensity"),
    [
        (core.simulate_poisson, (0.05,), 0.05),
        (core.simulate_inhomogeneous_poisson, (lambda x, y: x / 1000,), 0.05),
        (core.simulate_thomas, (0.01, 5, 8), 0.05),
        (core.simulate_matern_cluster, (0.01, 5, 15), 0.05),
        (core.simulate_hard_core, (0.1, 3), thinned(0.1, 3)),
        (core.simulate_soft_core, (0.1, 2), thinned(0.1, np.linspace(0.002, 3.998, 1000)).mean()),
        (core.simulate_lattice, (5, 2), 0.04),
    ],
)
def test_intensities_match_closed_forms_and_seeds_repeat(simulate, arguments, intensity):
    window = WINDOWS["circle"]
    assert np.mean([simulate(window, *arguments, seed=s).density for s in range(60)]) == pytest.approx(
        intensity, rel=0.04
    )
    assert_array_equal(simulate(window, *arguments, seed=1).xy, simulate(window, *arguments, seed=1).xy)


def test_cluster_processes_have_their_theoretical_k():
    r = np.array([2.0, 4, 8])
    thomas = np.mean(
        [core.ripley(core.simulate_thomas(SQUARE, 0.02, 5, 2, seed=s), r).table.K for s in range(40)], axis=0
    )
    assert_allclose(thomas, np.pi * r**2 - np.expm1(-(r**2) / 16) / 0.02, rtol=0.05)
    matern = np.mean(
        [core.ripley(core.simulate_matern_cluster(SQUARE, 0.02, 5, 2, seed=s), 4).table.K for s in range(40)]
    )
    assert matern == pytest.approx(16 * np.pi + 50, rel=0.05)


def test_cores_and_lattices_keep_their_distances():
    assert nearest(core.simulate_hard_core(SQUARE, 0.2, 3, seed=1)).min() >= 3
    varying = core.simulate_hard_core(SQUARE, 0.1, lambda x, y: x / 15, seed=1)
    assert nearest(varying)[varying.xy[:, 0] > 80].min() > 4.9 and nearest(varying).min() < 1
    assert_allclose(nearest(core.simulate_lattice(SQUARE, 7, hexagonal=True)), 7)


def test_a_runaway_intensity_is_refused():
    with pytest.raises(InputError, match="per unit of area"):
        core.simulate_poisson(SQUARE, 1e6)
    with pytest.raises(InputError, match="zero or more"):
        core.simulate_inhomogeneous_poisson(SQUARE, lambda x, y: x - 50)
