"""The answers that come from an image's Fourier transform: wavelength, direction, bands or hexagons, and texture."""

import numpy as np

from ...base.errors import InputError
from ...base.words import count, figure, length
from ...inference.findings import Finding
from ...inference.spectrum import SpectrumResult
from ...spectra import spectrum
from ...texture.foto.ordination import foto
from ...texture.spectrum.averaged import mean_spectrum
from ...texture.templates.screening import screen_templates
from ...types.image import Image
from ..answers import Answer, Inquiry, Question, bare

WAVELENGTH = Question("wavelength", "Does the pattern repeat?")
DIRECTION = Question("direction", "Does it have a direction?")
# It is asked only once a wavelength is claimed, so it adds no false claim about an image that has none.
TEMPLATES = Question("templates", "Bands or hexagons?", is_a_test=False)
TEXTURE = Question("texture", "Where is the texture coarse, and where fine?", is_a_test=False)

MOST_IN_ONE_PIECE, PIECE = 16_000_000, 2048
WAVES_IN_A_BLOCK = 5
BLOCKS_ACROSS, LEAST_BLOCK, MOST_BLOCK = 10, 20, 128


def wavelength(inquiry: Inquiry, image: Image) -> Answer:
    waves = _spectrum(inquiry, image)
    first, last = waves.parameters["wavenumbers"]
    source = "The periodogram of the image was"
    if "block" in waves.parameters:
        blocks = count(waves.parameters["windows"], "window")
        source = f"The periodograms of {blocks} of {length(waves.parameters['block'], image.unit)} were averaged, and"
    return Answer(
        sentence=f"{_with_p(waves.wavelength_summary(), waves.findings[0])} {waves.regularity_summary()}".strip(),
        result=waves,
        findings=waves.findings[:1],
        notes=waves.notes,
        charts=[waves.chart("radial"), waves.chart("periodogram")],
        limit="Most images have the most power in their longest waves, so only a peak that stands clear of those "
        "counts. The whole image is taken at once: a pattern in one part of it may be missed.",
        method=f"{source} summarised in radial and angular spectra over the wavenumbers {first} to {last} "
        "(Couteron 2002)."
        + (
            " Regularity is the height of the peak over its wavelength (Kästner et al. 2024)."
            if waves.regularity
            else ""
        ),
        next_step="In the Spectrum explorer, drag the frame over each kind of ground.",
    )


def direction(inquiry: Inquiry, waves: Answer) -> Answer:
    if not isinstance(result := waves.result, SpectrumResult):
        raise InputError("The image has no spectrum.")
    return Answer(
        sentence=_with_p(result.direction_summary(), result.findings[1]),
        result=result,
        findings=result.findings[1:],
        charts=[result.chart("angular")],
        limit="Shadows, roads and the flight lines of a survey give an image a direction too. Bands have a wavelength "
        "as well. Directions are clockwise from the top of the image, which is taken for north.",
    )


def templates(inquiry: Inquiry, image: Image, wave: float) -> Answer:
    block = round(WAVES_IN_A_BLOCK * wave / image.pixel_size) * image.pixel_size
    # A large image has positions enough without overlap.
    step = block if min(image.shape) * image.pixel_size > 12 * block else None
    found = inquiry.simulate(screen_templates, image, block=block, step=step, fill_holes=False)
    return Answer(
        sentence=bare(found).summary(),
        result=found,
        notes=tuple(note for note in found.notes if note.code != "bands_may_be_shadows"),
        charts=list(found.charts().values()),
        limit="Spots in no order match neither template.",
        method=f"Windows of {length(block, image.unit)}, which is {WAVES_IN_A_BLOCK} wavelengths, were matched with "
        "templates of bands and of hexagons (Couteron & Lejeune 2001), and the shares that match were compared with "
        f"those in {found.parameters['nsim']:,} fields of noise with the same radial spectrum.",
    )


def has_room_for_templates(image: Image, wave: float) -> bool:
    return min(image.shape) * image.pixel_size >= 2 * WAVES_IN_A_BLOCK * wave


def texture(inquiry: Inquiry, image: Image, block: float | None) -> Answer:
    if block is None:
        block = int(np.clip(min(image.shape) // BLOCKS_ACROSS, LEAST_BLOCK, MOST_BLOCK)) * image.pixel_size
    found = foto(image, block=block, fill_holes=False, executor=inquiry.steps.engine.executor)
    first, last = found.parameters["wavenumbers"]
    side = found.parameters["block"]
    return Answer(
        sentence=f"{bare(found).summary()} It compares wavelengths from {figure(side / last)} to "
        f"{length(side / first, image.unit)}, and is a description, not a test.",
        result=found,
        notes=found.notes,
        charts=[found.chart("map"), found.chart("typical")],
        limit="Windows differ by chance too, so even one texture gives a speckled map. Trust stretches of like colour. "
        "The scores hold for this image alone.",
        method=f"Texture was ordinated by a standardised principal component analysis of the radial spectra of windows "
        f"of {length(side, image.unit)}, over the wavenumbers {first} to {last} (Couteron et al. 2005).",
        next_step="In the Texture explorer, set the window to hold several crowns or patches, and add field plots.",
    )


def _with_p(sentence: str, finding: Finding) -> str:
    return f"{sentence.removesuffix('.')}, at {finding.p_text}." if finding.departs else sentence


def _spectrum(inquiry: Inquiry, image: Image) -> SpectrumResult:
    if np.prod(image.shape) <= MOST_IN_ONE_PIECE:
        return spectrum(image, level=inquiry.level, fill_holes=False)
    block = min(PIECE, *image.shape) * image.pixel_size
    executor = inquiry.steps.engine.executor
    return mean_spectrum(image, block=block, level=inquiry.level, fill_holes=False, executor=executor)
