"""The propagation–inhibition model of patterned vegetation (Couteron & Lejeune 2001, eq. 1).

∂ρ/∂t = ρ[1 − μ + (Λ − 1)ρ − ρ²] + ½(L² − ρ)Δρ − ⅛ρΔ²ρ, where μ is aridity, Λ facilitation, and L the range
of facilitation over that of competition. Lengths are in ranges of competition, and times in generations.
"""

import time as clock

import numpy as np
from scipy import fft

from ...base import checks
from ...base.arrays import Array
from ...base.complaints import advising
from ...base.errors import InputError
from ...base.limits import within_limit
from ...base.notes import doubt, remark
from ...base.words import figure
from ...inference.montecarlo import Progress, ProgressOption, a_seed, reporter
from ...types.image import Image
from .stability import UNIT, vegetation_stability

SPARSE_START = 0.1
MOST_SIDE, MOST_STEPS = 2048, 10_000_000


class VegetationRun:
    """One run on a torus, which can be taken further step by step."""

    def __init__(
        self, mu: float, facilitation: float, range_ratio: float, size: int, seed: int | None, cell: float = 0.8,
        step: float = 0.5, noise: float = 0.01,
    ) -> None:  # fmt: skip
        self.theory = vegetation_stability(mu, facilitation=facilitation, range_ratio=range_ratio)
        self.cell, self.step, self.seed = checks.positive("cell", cell), checks.positive("step", step), a_seed(seed)
        size = checks.whole("size", size, 8, MOST_SIDE)
        ripples = checks.non_negative("noise", noise) * np.random.default_rng(self.seed).standard_normal((size, size))
        self.cover, self.steps = (self.theory.uniform_state or SPARSE_START) * (1 + ripples), 0
        squared = (2 * np.pi * fft.fftfreq(size, cell))[:, None] ** 2 + (2 * np.pi * fft.rfftfreq(size, cell)) ** 2
        self.transform = fft.rfft2(self.cover)
        self.derivatives = np.array([np.ones_like(squared), squared, squared**2 / 8])

    def advance_to(self, time: float) -> None:
        """Semi-implicit spectral steps: the stiff terms are damped as if the cover were everywhere at its highest."""
        self.check_time(time)
        parameters = self.theory.parameters
        mu, gain, ratio = parameters["mu"], parameters["facilitation"] - 1, parameters["range_ratio"]
        _, squared, fourth = self.derivatives
        while self.steps < round(time / self.step):
            cover, curved, stiff = fft.irfft2(self.transform * self.derivatives, self.cover.shape)
            self._check(cover)
            rate = cover * (1 - mu + (gain - cover) * cover - stiff) + (cover - ratio**2) * curved / 2
            damping = 1 + self.step * (cover.max() * fourth + ratio**2 * squared / 2)
            self.transform, self.steps = self.transform + self.step * fft.rfft2(rate) / damping, self.steps + 1
        self.cover = self._check(fft.irfft2(self.transform, self.cover.shape))

    def check_time(self, time: float) -> None:
        steps = checks.non_negative("time", time) / self.step
        within_limit(steps, MOST_STEPS, f"A time of {time:g}", "steps", "Take a shorter time or a longer step.")

    def image(self) -> Image:
        values = ", ".join(f"{name.replace('_', ' ')} {value:g}" for name, value in self.theory.parameters.items())
        notes = [remark("simulated", f"Simulated to time {self.steps * self.step:g}: {values}, seed {self.seed}.")]
        if not self.theory.uniform_state:
            text = f"No uniform cover exists at this aridity, so the run started from a cover of {SPARSE_START}."
            notes.append(remark("no_uniform_cover", text))
        if self.cover.min() < -0.02 * self.cover.max() and self.cover.max() > 1e-6:
            text = f"The cover dips to {figure(self.cover.min(), 2)}: the grid is too coarse for such sharp patches."
            notes.append(doubt("grid_too_coarse", text))
        return Image(self.cover, self.cell, unit=UNIT, notes=notes)

    def _check(self, cover: Array) -> Array:
        if not (np.abs(cover).max() < 5 and cover.min() > -0.3 * max(cover.max(), 0.01)):
            raise InputError(
                advising(
                    f"The run went unstable at time {self.steps * self.step:g}: the cover left its range. "
                    "The equation assumes a "
                    "sparse cover with gentle slopes.",
                    script="Take less facilitation, a larger range_ratio or a shorter step.",
                    page="Take less facilitation, or let it reach further.",
                )
            )
        return cover


def simulate_vegetation(
    mu: float,
    *,
    facilitation: float = 1.2,
    range_ratio: float = 0.2,
    size: int = 128,
    time: float = 3000,
    seed: int | None = None,
    cell: float = 0.8,
    step: float = 0.5,
    noise: float = 0.01,
    progress: ProgressOption = None,
) -> Image:
    """Grow patterned dryland vegetation by the propagation–inhibition model.

    The cover ρ follows ∂ρ/∂t = ρ[1 − μ + (Λ − 1)ρ − ρ²] + ½(L² − ρ)Δρ − ⅛ρΔ²ρ on a torus. It starts from the uniform
    state, or from 0.1 where there is none.

    Parameters
    ----------
    mu : float
        Aridity μ: the ratio of decay to reproduction. With the other defaults, patterns form near 1.
    facilitation : float, default 1.2
        Λ, the intensity of facilitation.
    range_ratio : float, default 0.2
        L, the range of facilitation over that of competition.
    size : int, default 128
        The number of cells along each side, from 8 to 2,048.
    time : float, default 3000
        How long it grows, in generations.
    seed : int, optional
        Fixes the random numbers. By default a fresh one is drawn, and named in the notes.
    cell : float, default 0.8
        The side of a cell, and so the image's pixel size, in ranges of competition.
    step : float, default 0.5
        The time step, in generations.
    noise : float, default 0.01
        The standard deviation of the cover at the start, as a share of its mean.
    progress : bool or callable, optional
        True shows a bar in a terminal or notebook. A function is given a :class:`Progress` after each hundredth.

    Returns
    -------
    Image
        The cover, with the unit "ranges".

    References
    ----------
    Couteron & Lejeune (2001), Periodic spotted patterns in semi-arid vegetation explained by a propagation-inhibition
    model.

    Examples
    --------
    >>> cover = core.simulate_vegetation(1.0, size=32, time=600, seed=1)
    >>> round(core.spectrum(cover).dominant_wavelength)
    5
    """
    run, started = VegetationRun(mu, facilitation, range_ratio, size, seed, cell, step, noise), clock.perf_counter()
    run.check_time(time)
    with reporter(progress, 100) as report:
        for done in range(1, 101):
            run.advance_to(float(time) * done / 100)
            report(Progress(done, 100, clock.perf_counter() - started))
    return run.image()
