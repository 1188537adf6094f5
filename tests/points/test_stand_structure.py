"""The neighbour indices and the mark variogram, against literal versions and cases worked by hand."""

import pickle
from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from helpers import reference
from scipy.spatial import KDTree
from vegpattern import core, data
from vegpattern.core.geometry.erosion import Erosion
from vegpattern.core.inference.montecarlo import InPlace

INDICES = ["uniform_angle", "mingling", "dominance", "differentiation", "hegyi"]
Window = core.Window
SQUARE, RING = Window.rectangle(0, 0, 40, 40), Window.circle(0, 0, 30) - Window.circle(0, 0, 6)
# Each with the area that is left further than d from its boundary.
WINDOWS = {
    "square": (SQUARE, lambda d: (40 - 2 * d) ** 2),
    "circle": (Window.circle(5, 5, 20), lambda d: np.pi * (20 - d) ** 2),
    "ring": (RING, lambda d: np.pi * ((30 - d) ** 2 - (6 + d) ** 2)),
    "two parts": (
        SQUARE | Window.rectangle(50, 0, 60, 40),
        lambda d: (40 - 2 * d) * (40 - 2 * d + np.maximum(10 - 2 * d, 0)),
    ),
    "L": (
        SQUARE - Window.rectangle(20, 20, 40, 40),
        lambda d: (40 - 2 * d) ** 2 - 400 + d**2 * (1 - np.pi / 4),
    ),
}


def stand(window=SQUARE, n=120, step=None):
    rng, xy = np.random.default_rng(1), core.simulate_poisson(window, n=n, seed=1).xy
    marks = {"species": rng.choice(list("abc"), n, p=[0.6, 0.3, 0.1]), "dbh": rng.integers(5, 25, n).astype(float)}
    return core.PointPattern(np.rint(xy / step) * step if step else xy, window, marks, unit="m")


def literally(pattern, eroded, k, radius):
    xy, species, dbh, rows = pattern.xy, pattern.marks["species"].to_numpy(), pattern.marks["dbh"].to_numpy(), []
    for i, edge in enumerate(pattern.window.boundary_distance(xy)):
        d = np.hypot(*(xy - xy[i]).T)
        others = np.argsort(d)[1:]
        near, close = others[:k], others[d[others] <= radius]
        bearings = sorted(np.degrees(np.arctan2(*(xy[near] - xy[i]).T)) % 360)
        angles = np.diff([*bearings, bearings[0] + 360])
        rows.append(
            [
                1 / eroded(d[near[-1]]) if d[near[-1]] < edge else 0,
                np.mean(np.minimum(angles, 360 - angles) < 360 / (k + 1)),
                np.mean(species[near] != species[i]),
                np.mean(dbh[near] < dbh[i]),
                np.mean([1 - min(dbh[i], other) / max(dbh[i], other) for other in dbh[near]]),
                np.sum(dbh[close] / dbh[i] / d[close]) if radius <= edge else np.nan,
            ]
        )
    return pd.DataFrame(rows, columns=["weight", *INDICES])


@pytest.mark.parametrize(("shape", "k"), [("square", 4), ("circle", 2), ("ring", 4), ("two parts", 3), ("L", 6)])
def test_the_indices_and_their_means_are_those_of_the_definitions(shape, k):
    window, eroded = WINDOWS[shape]
    pattern = stand(window)
    result, expected = core.stand_structure(pattern, neighbours=k, radius=4, nsim=0), literally(pattern, eroded, k, 4)
    assert list(result.table) == ["x", "y", "used", *INDICES]
    assert np.array_equal(result.table[["x", "y"]], pattern.xy)
    assert result.table["used"].tolist() == (expected["weight"] > 0).tolist()
    np.testing.assert_allclose(result.table[INDICES], expected[INDICES])
    means = [*np.average(expected[INDICES[:4]], axis=0, weights=expected["weight"]), expected["hegyi"].mean()]
    np.testing.assert_allclose(list(result.means.values()), means, rtol=1e-4)
    np.testing.assert_allclose(result.distribution.groupby("index")["observed"].sum(), 1)
    distances = np.linspace(0, 9, 50)
    np.testing.assert_allclose(Erosion(window, 9)(distances), eroded(distances), rtol=5e-4)


def test_a_long_outline_leaves_out_the_same_plants_as_their_distances_to_it():
    angles = np.linspace(0, 2 * np.pi, 300, endpoint=False)
    corners = (100 + 9 * np.sin(7 * angles))[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])
    pattern = stand(Window.polygon(corners) - Window.circle(0, 0, 20), 4000)
    result, edge = core.stand_structure(pattern, radius=5, nsim=0), pattern.window.boundary_distance(pattern.xy)
    assert np.array_equal(result.table["used"], KDTree(pattern.xy).query(pattern.xy, 5)[0][:, 4] < edge)
    assert np.array_equal(result.has_whole_circle, edge >= 5)


def test_ties_owe_nothing_to_the_order_of_rows_or_to_map_coordinates():
    pattern, order, shift = stand(n=300, step=1.1), np.random.default_rng(2).permutation(300), [712345.6, 4567890.1]
    far = core.PointPattern(
        pattern.xy[order] + shift, Window.rectangle(*shift, *np.add(shift, 40)), pattern.marks.iloc[order], unit="m"
    )
    one, other = (core.stand_structure(p, neighbours=3, radius=3.3, nsim=19, seed=1) for p in (pattern, far))
    columns = ["used", *INDICES]
    np.testing.assert_allclose(one.table[columns].astype(float).iloc[order], other.table[columns].astype(float), 1e-7)
    np.testing.assert_allclose(one.comparison.iloc[:, 1:], other.comparison.iloc[:, 1:], 1e-6)
    assert "no_direction" in [note.code for note in one.notes] and np.isfinite(list(one.means.values())).all()


def test_on_a_lattice_equal_angles_sizes_and_distances_are_not_smaller():
    xy = np.indices((7, 7)).reshape(2, -1).T * 0.1
    lattice = core.PointPattern(xy, Window.rectangle(0, 0, 0.6, 0.6), {"dbh": np.full(49, 20)})
    result = core.stand_structure(lattice, radius=0.1, nsim=0)
    assert result.table["used"].sum() == 9 and result.table["hegyi"].count() == 25
    assert [result.means[name] for name in ("uniform_angle", "dominance", "differentiation")] == [0, 0, 0]
    assert result.means["hegyi"] == pytest.approx(40)
    assert core.stand_structure(lattice, neighbours=3, nsim=0).means["uniform_angle"] == 0


def test_a_stool_with_more_stems_than_neighbours_is_its_own_neighbourhood():
    xy = np.vstack([np.full((15, 2), 20.0), stand(n=20).xy])
    neighbours = core.stand_structure(core.PointPattern(xy, SQUARE), nsim=0).neighbours[:15]
    assert neighbours.max() < 15 and all(len({plant, *row}) == 5 for plant, row in enumerate(neighbours))


def test_the_values_at_random_are_the_means_over_every_labelling():
    xy, species, dbh = [[19, 20], [21, 20.5], [20, 23], [17, 17]], np.array(list("aabc")), np.array([5, 5, 9, 30])
    results = [
        core.stand_structure(
            core.PointPattern(xy, SQUARE, {"species": species[order], "dbh": dbh[order]}),
            neighbours=2,
            radius=4,
            nsim=0,
        ).comparison[1:]
        for order in map(list, permutations(range(4)))
    ]
    np.testing.assert_allclose(np.mean([one["mean"] for one in results], axis=0), results[0]["expected"])


def test_a_large_random_stand_has_the_angle_of_the_formula_and_is_simulated_only_on_request():
    result = core.stand_structure(core.simulate_poisson(SQUARE, n=21_000, seed=1))
    assert result.means["uniform_angle"] == pytest.approx(0.496, abs=0.006)
    assert result.parameters["nsim"] == 0 and {"not_simulated", "no_species", "no_sizes"} <= {
        note.code for note in result.notes
    }
    assert result.table[INDICES[1:]].isna().all(axis=None) and "nan" not in result.summary()


def test_missing_marks_are_left_out_of_the_shares():
    xy = [[20, 20], [21, 20], [20, 22], [17, 20], [20, 16]]
    marks = {"species": ["a", "a", None, "b", "b"], "dbh": [20, 10, -999, 0, 40]}
    table = core.stand_structure(core.PointPattern(xy, SQUARE, marks), radius=5, nsim=0).table
    np.testing.assert_allclose(table.loc[0, INDICES].astype(float), [0, 2 / 3, 0.5, 0.5, 0.5 + 2 / 4])
    assert table["mingling"].isna().tolist() == [0, 0, 1, 0, 0] and table["hegyi"].isna().tolist() == [0, 0, 1, 1, 0]


def test_a_chosen_species_keeps_its_neighbours_of_all_species():
    pattern = stand()
    whole, of_b = (core.stand_structure(pattern, species=name, nsim=0) for name in (None, "b"))
    assert of_b.table.equals(whole.table)
    assert of_b.means == pytest.approx(whole.by_species.set_index("species").loc["b", INDICES].to_dict())
    assert of_b.comparison["expected"][1] == pytest.approx((pattern.mark("species") != "b").sum() / 119)


def test_departures_are_named_by_their_direction():
    xy = np.indices((10, 10)).reshape(2, -1).T * 4 + np.random.default_rng(1).uniform(1.5, 2.5, (100, 2))
    patches = core.PointPattern(xy, SQUARE, {"species": np.where(xy[:, 0] < 20, "a", "b"), "dbh": 5 + xy[:, 1]})
    result = pickle.loads(pickle.dumps(core.stand_structure(patches, nsim=99, seed=1, executor=InPlace())))
    directions = {finding.subject: finding.direction for finding in result.findings}
    del directions["dominance"]
    assert list(directions.values()) == ["regular", "segregated", "more alike", "less competition"]
    assert core.mark_variogram(patches, "dbh", [4, 6], nsim=39, seed=1).findings[0].direction == "more alike"
    chequered = core.PointPattern(xy, SQUARE, {"dbh": (xy // 4).sum(axis=1) % 2})
    assert "less alike in dbh" in core.mark_variogram(chequered, "dbh", [4], nsim=39, seed=1).verdict()


def test_a_belt_too_thin_for_any_plant_is_untestable():
    result = core.stand_structure(stand(Window.rectangle(0, 0, 500, 1), 30), radius=2, nsim=19, seed=1)
    assert {finding.outcome for finding in result.findings} == {"untestable"}
    assert "the edge rule leaves 0 plants" in result.summary() and result.charts()


def test_the_variogram_is_the_weighted_mean_over_pairs_of_marks_of_any_sign():
    pattern, r = stand(WINDOWS["L"][0], 40), np.array([3.0, 6.0, 9.0])
    marks, sums = pattern.marks["dbh"].to_numpy() - 15, np.zeros((2, 3))
    for i, centre in enumerate(pattern.xy):
        d = np.hypot(*(pattern.xy - centre).T)
        others = np.argsort(d)[1:]
        weights = core.edge_weights(pattern.window, centre, d[others])
        weights = weights * np.maximum(1 - ((d[others] - r[:, None]) / 2) ** 2, 0)
        sums += [weights @ ((marks[others] - marks[i]) ** 2 / 2), weights.sum(axis=1)]
    xy = np.vstack([pattern.xy, [[1, 1], [2, 2]]])
    signed = core.PointPattern(xy, pattern.window, {"growth": [*marks, np.nan, -9999]})
    result = core.mark_variogram(signed, "growth", r, bandwidth=2, nsim=0)
    np.testing.assert_allclose(result.table["observed"], sums[0] / sums[1], rtol=1e-7)
    assert result.table["expected"][0] == pytest.approx(marks.var(ddof=1))


def test_the_variogram_of_longleaf_is_the_reference():
    expected = reference("mark_variogram")
    result = core.mark_variogram(data.load("longleaf"), "dbh", expected["r"], bandwidth=1.5, nsim=0)
    np.testing.assert_allclose(result.table["observed"], expected["variogram"], rtol=1e-3)
