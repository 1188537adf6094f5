"""A log-linear intensity with errors that allow for clustering, here and in spatstat."""

from collections.abc import Iterator

from vegpattern import core, data

from .measure import seconds, seconds_in_r

KPPM = 'vcov(kppm(bei ~ elev + grad, "Thomas", data=bei.extra))'


def intensity() -> Iterator[str]:
    bei, terrain = data.load("bei"), {name: data.load(f"bei_{name}") for name in ("elevation", "slope")}
    ours = seconds(lambda: core.intensity_model(bei, terrain))
    theirs = seconds_in_r("spatstat", "data(bei)", KPPM, KPPM, 3)
    yield f"bei: intensity_model {ours:.3f} s against {theirs:.2f} s for kppm with vcov, {theirs / ours:.1f}× as fast"
