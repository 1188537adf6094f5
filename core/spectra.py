"""One entry to the spectra of point patterns and of images."""

from concurrent.futures import Executor

from .base import checks
from .base.errors import InputError
from .inference.montecarlo import MonteCarlo, ProgressOption
from .inference.spectrum import SpectrumResult
from .points.periodogram import point_spectrum
from .texture.spectrum.periodogram import image_spectrum
from .types.image import Image
from .types.pattern import PointPattern, RoundingOption


def spectrum(
    image_or_pattern: Image | PointPattern,
    *,
    wavenumbers: tuple[int, int] | None = None,
    nsim: int | None = None,
    level: float = 0.95,
    rounding: RoundingOption = "auto",
    fill_holes: bool = True,
    seed: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> SpectrumResult:
    """The periodogram of an image or a stem map, with its radial and angular spectra.

    Parameters
    ----------
    image_or_pattern : Image or PointPattern
        The data. An image's missing pixels, other than small holes, are set to its mean, with a note.
    wavenumbers : (int, int), optional
        The first and last ring to keep, in cycles over the longer side. By default rings 1 and 2, which carry trends,
        are left out.
    nsim : int, optional
        For plants, the number of random patterns that give the bounds. By default 0 in a rectangle, where the bounds
        are χ² as for an image, and 199 in any other window.
    level : float, default 0.95
        The confidence level; a test rejects at 1 − level.
    rounding : "auto", float or None, default "auto"
        The step that the coordinates were rounded to, which is undone by a random move first. "auto" finds it, and
        allows for it where it could matter. None takes the coordinates as exact.
    fill_holes : bool, default True
        Fill an image's small holes from the pixels around them, with a note.
    seed : int, optional
        Fixes the random numbers. By default a fresh one is drawn, and kept in ``parameters``.
    executor : concurrent.futures.Executor, optional
        Where the work runs. By default in a thread for each core.
    progress : bool or callable, optional
        True shows a bar in a terminal or notebook. A function is given a :class:`Progress` after each batch.

    Returns
    -------
    SpectrumResult
        Its table has the columns wavenumber, wavelength, value, lo and hi. For an image it has the dominant wavelength
        with an interval, the dominant directions and the index of regularity. For plants it has the wavelength, the
        directions and ``p_value``, the test over all rings that they are random.

    Examples
    --------
    >>> rows = core.simulate_lattice(core.Window.rectangle(0, 0, 100, 100), 10, 1, seed=1)
    >>> round(core.spectrum(rows).dominant_wavelength)
    10

    References
    ----------
    Couteron & Lejeune (2001); Couteron (2002); Kästner et al. (2024), for regularity;
    Mugglestone & Renshaw (1996), for plants.
    """
    if isinstance(image_or_pattern, Image):
        return image_spectrum(image_or_pattern, wavenumbers, checks.share("level", level), fill_holes)
    if not isinstance(pattern := image_or_pattern, PointPattern):
        raise InputError(f"spectrum was given a {type(pattern).__name__}, but needs an Image or a PointPattern.")
    nsim = 0 if nsim is None and pattern.window.is_rectangle else nsim
    return point_spectrum(
        pattern, wavenumbers, rounding, MonteCarlo.checked(nsim, level, seed, executor, progress, least=0)
    )
