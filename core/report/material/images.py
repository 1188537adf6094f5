"""A first look at an image."""

from concurrent.futures import Executor

from ...base import checks
from ...inference.montecarlo import MonteCarlo, ProgressOption
from ...inference.spectrum import SpectrumResult
from ...types.holes import with_holes_filled
from ...types.image import Image
from ..answers import Inquiry, inquiring, on_the_unit
from . import waves
from .objects import SIZES, SPACING, sizes, spacing
from .rasters import COVER, Cut, cover, reading_of, values_of
from .report import Report, reported


def image_report(
    image: Image,
    *,
    title: str = "A first look",
    values: str | None = None,
    height: float | None = None,
    min_area: float | None = None,
    block: float | None = None,
    fill_holes: bool = True,
    nsim: int | None = None,
    level: float = 0.95,
    seed: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> Report:
    """Ask of an image: does the pattern repeat, has it a direction, and where is its texture coarse or fine?

    Of canopy heights and of a map of patches it also asks how many gaps or patches there are, of what sizes, and how
    they are spaced. ``.save("report.html")`` writes the answers up as one page.

    Parameters
    ----------
    image : Image
        A photograph, canopy heights or a map of two values.
    title : str, default "A first look"
        The heading of the page.
    values : {"brightness", "heights", "patches"}, optional
        What the values are. By default two values are patches, fractions that run from near 0 to at most 130 are
        heights, with a note, and all others are brightness.
    height : float, optional
        Gaps are no taller than this. By default a round third of the heights' 95th percentile, and at most 10.
    min_area : float, optional
        Smaller gaps or patches are left out. By default five pixels.
    block : float, optional
        The side of a window of texture. By default a tenth of the shorter side, from 20 to 128 pixels.
    fill_holes : bool, default True
        Fill small holes first, as :func:`foto` does.
    nsim : int, optional
        The number of simulations for each test: by default 199, or more where the level needs them.
    level : float, default 0.95
        The confidence level of the report as a whole.
    seed : int, optional
        Fixes the random numbers. By default a fresh one is drawn, and kept in ``parameters``.
    executor : concurrent.futures.Executor, optional
        Where the work runs. By default in a thread for each core.
    progress : bool or callable, optional
        True shows a bar in a terminal or notebook. A function is given a :class:`Progress` after each batch.

    Returns
    -------
    Report
        Its questions are "wavelength", "direction" and "texture"; "templates" where a wavelength dominates and ten
        fit across the image; and for heights and patches, "sizes" and "spacing".

    Examples
    --------
    >>> stripes = np.sin(np.arange(64) / 2) + np.random.default_rng(1).normal(size=(64, 64))
    >>> [finding.direction for finding in core.image_report(core.Image(stripes), seed=1).findings]
    ['periodic', 'anisotropic']

    References
    ----------
    Couteron & Lejeune (2001); Couteron et al. (2005); Nuske, Sprauer & Saborowski (2009).
    """
    values, guessed = values_of(checks.instance("image", image, Image), values)
    filled = with_holes_filled(image, fill_holes)
    cut = Cut.of(filled, values, height, min_area)
    block = None if block is None else checks.positive("block", block)
    tests = 2 if cut is None else 4
    engine = MonteCarlo.checked(nsim, level, seed, executor, progress, tests=tests)
    with inquiring(engine, tests, tests // 2, (*filled.notes, *on_the_unit(image.unit), *guessed)) as inquiry:
        if cut is not None:
            _ask_about_objects(inquiry, cut)
        _ask_about_waves(inquiry, filled)
        inquiry.ask(waves.TEXTURE, waves.texture, filled, block)
    rule = {} if cut is None else {"height": cut.height, "min_area": cut.min_area}
    reading = reading_of(image, values)
    return reported(inquiry, reading, title, image.unit, engine, values=values, fill_holes=fill_holes, **rule)


def _ask_about_objects(inquiry: Inquiry, cut: Cut) -> None:
    inquiry.ask(COVER, lambda _: cover(cut))
    inquiry.ask(SIZES, lambda _: sizes(inquiry, cut.objects))
    inquiry.ask(SPACING, lambda _: spacing(inquiry, cut.objects))


def _ask_about_waves(inquiry: Inquiry, image: Image) -> None:
    repeats = inquiry.ask(waves.WAVELENGTH, waves.wavelength, image)
    inquiry.ask(waves.DIRECTION, waves.direction, repeats)
    wave = repeats.result.dominant_wavelength if isinstance(repeats.result, SpectrumResult) else None
    if wave is not None and waves.has_room_for_templates(image, wave):
        inquiry.ask(waves.TEMPLATES, waves.templates, image, wave)
