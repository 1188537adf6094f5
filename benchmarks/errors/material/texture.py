"""Templates, change and calibration."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import fft, ndimage
from vegpattern import core
from vegpattern.core.inference.montecarlo import InPlace

from .trial import Trial

SIDE, BLOCK = 192, 24
HALVES = {"west": core.Window.rectangle(0, 0, 96, SIDE), "east": core.Window.rectangle(96, 0, SIDE, SIDE)}
ROW, COLUMN = np.indices((SIDE, SIDE))
DOUBTS: dict[object, str] = {None: "change_is_patchy", ("shift", "west", "east"): "regions_shift_by_patches"}
Draw = Callable[[np.random.Generator], np.ndarray]
Pair = Callable[[np.random.Generator], tuple[np.ndarray, np.ndarray]]


def filtered(rng: np.random.Generator, gain: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
    """Noise of unit variance with this gain at each frequency."""
    frequency = np.hypot(fft.fftfreq(SIDE)[:, None], fft.rfftfreq(SIDE))
    values = fft.irfft2(fft.rfft2(rng.normal(size=(SIDE, SIDE))) * gain(frequency))
    return (values - values.mean()) / values.std()


def smooth(rng: np.random.Generator, width: float = 1.5) -> np.ndarray:
    return filtered(rng, lambda frequency: np.exp(-((2 * np.pi * frequency * width) ** 2) / 2))


def labyrinth(rng: np.random.Generator) -> np.ndarray:
    return filtered(rng, lambda frequency: np.exp(-(((6 * frequency - 1) / 0.1) ** 2)))


def discs(rng: np.random.Generator) -> np.ndarray:
    return 1.0 * (ndimage.distance_transform_edt(rng.random((SIDE, SIDE)) > 0.01) < 3)


def waves(rng: np.random.Generator, number: int, angle: float | None = None) -> np.ndarray:
    """One wave or three, bent and noisy, 3 to 6 to a block."""
    turns = np.radians((rng.uniform(0, 180) if angle is None else angle) + 60 * np.arange(number))
    wavelength = BLOCK / rng.uniform(3, 6)
    x, y = (axis / wavelength + 0.2 * smooth(rng, 10) for axis in (COLUMN, ROW))
    return sum(np.cos(2 * np.pi * (x * np.sin(t) - y * np.cos(t))) for t in turns) + rng.normal(size=x.shape)


def patchy(rng: np.random.Generator, share: np.ndarray | None = None) -> np.ndarray:
    """Fine and coarse texture, mixed in shares that vary over a few blocks."""
    share = patches(rng) if share is None else share
    return share * smooth(rng, 0.8) + (1 - share) * smooth(rng, 2) + 0.05 * rng.normal(size=share.shape)


def patches(rng: np.random.Generator) -> np.ndarray:
    """Cut from a larger field, so that their mean varies too."""
    return 0.4 + 0.35 * np.tanh(smooth(rng, 10)[ROW // 2, COLUMN // 2])


def same_patches(rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    share = patches(rng)
    return patchy(rng, share), patchy(rng, share)


def other_patches(rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    return patchy(rng), patchy(rng)


def other_camera(rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    scene = patchy(rng)
    return scene, 40 + 1.7 * (scene + rng.uniform(0.02, 0.5) * rng.normal(size=scene.shape))


def coarser(rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    before, after = (smooth(rng, width) + 0.05 * rng.normal(size=ROW.shape) for width in (1.0, 1.2))
    return before, after


def half_coarser(rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    return patchy(rng, np.full(ROW.shape, 0.5)), patchy(rng, np.where(COLUMN < SIDE / 2, 0.5, 0.25))


def coarser_on_a_slope(rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    return smooth(rng, 1), smooth(rng, 4) + 0.1 * COLUMN


def turned(rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    angle = rng.uniform(0, 180)
    return waves(rng, 1, angle), waves(rng, 1, angle + 15)


def matches(template: str, draw: Draw, rng: np.random.Generator) -> bool:
    image = core.Image(draw(rng)[:120, :120])
    found = core.screen_templates(
        image, block=BLOCK, step=8, nsim=49, seed=int(rng.integers(2**32)), executor=InPlace()
    )
    return any(finding.departs and template in (finding.subject, "either") for finding in found.findings)


def claims(subjects: list[object], pair: Pair, rng: np.random.Generator) -> bool:
    """Whether a finding about one of these subjects departs. One that is doubted for patches is not claimed."""
    regions = HALVES if any("west" in str(subject) for subject in subjects) else None
    before, after = map(core.Image, pair(rng))
    change = core.texture_change(before, after, block=BLOCK, regions=regions, executor=InPlace())
    if any(note.code == DOUBTS.get(subjects[0]) for note in change.notes):
        return False
    return any(finding.departs for finding in change.findings if finding.subject in subjects)


def related(stand: str, rng: np.random.Generator) -> bool:
    """Thirty plots of 50 to 300 trees, whose diameters vary from plot to plot, in patches, or with the texture."""
    share = patches(rng)
    texture = core.foto(core.Image(patchy(rng, share)), block=BLOCK, executor=InPlace())
    plots = texture.table.sample(30, random_state=rng)[["x", "y"]]
    row, column = SIDE - plots["y"].to_numpy(dtype=int), plots["x"].to_numpy(dtype=int)
    cause = {"alone": 0 * share, "patches": patches(rng), "texture": share}[stand][row, column]
    mean = 15 * np.exp(rng.normal(0.4, 0.1, 30) - cause)
    above = np.exp(-np.arange(0, 90, 10) / mean[:, None])
    classes = [f"class {k}" for k in range(9)]
    plots[classes] = rng.multinomial((30 + 360 * share[row, column]).astype(int), -np.diff(above, append=0))
    fit = core.calibrate_texture(texture, plots, classes)
    return fit.findings[0].departs and all(note.code != "plots_alike" for note in fit.notes)


shifted = partial(claims, [None])
region_shifted = partial(claims, ["west", "east"])
regions_differ = partial(claims, [("shift", "west", "east")])
has_direction = partial(claims, [("direction", what, None) for what in ("before", "after", "change")])
direction_changed = partial(claims, [("direction", "change", None)])
few = partial(Trial, runs=100, quick=1)

TRIALS: list[Trial] = [
    few("Bands or hexagons", "smooth noise", False, partial(matches, "either", smooth)),
    few("Bands or hexagons", "labyrinth", False, partial(matches, "either", labyrinth)),
    few("Bands or hexagons", "random discs", False, partial(matches, "either", discs)),
    few("Bands or hexagons", "noisy bands", True, partial(matches, "bands", partial(waves, number=1))),
    few("Bands or hexagons", "noisy hexagons", True, partial(matches, "hexagons", partial(waves, number=3))),
    few("Texture changed", "same patches", False, partial(shifted, same_patches)),
    few("Texture changed", "other patches", False, partial(shifted, other_patches)),
    few("Texture changed", "other noise and gain", False, partial(shifted, other_camera)),
    few("Texture changed", "a fifth coarser", True, partial(shifted, coarser)),
    few("A region's texture changed", "same patches", False, partial(region_shifted, same_patches)),
    few("A region's texture changed", "a fifth coarser", True, partial(region_shifted, coarser)),
    few("Regions changed differently", "other patches", False, partial(regions_differ, other_patches)),
    few("Regions changed differently", "one half coarser", True, partial(regions_differ, half_coarser)),
    few("A direction at two dates", "coarser, on a slope", False, partial(has_direction, coarser_on_a_slope)),
    few(
        "A direction at two dates", "labyrinths", False, partial(has_direction, lambda g: (labyrinth(g), labyrinth(g)))
    ),
    few("A direction at two dates", "bands turned by 15°", True, partial(direction_changed, turned)),
    few("A direction at two dates", "bands lost", True, partial(direction_changed, lambda g: (waves(g, 1), discs(g)))),
    few("Diameters follow texture", "unrelated plots", False, partial(related, "alone")),
    few("Diameters follow texture", "unrelated patches", False, partial(related, "patches")),
    few("Diameters follow texture", "related", True, partial(related, "texture")),
]
