"""The spectrum explorer: the list of its parts."""

from ... import core
from ..shell.blueprint import Blueprint
from ..shell.explorer import Explorer
from ..shell.readers import ImageReader
from .frame import Frame
from .panels.angular import Angular
from .panels.periodogram import Periodogram
from .panels.picture import Picture
from .panels.radial import Radial

BLUEPRINT = Blueprint(
    kind="spectrum",
    title="Spectrum",
    argument="image",
    data_types=(core.Image,),
    examples=("banded_bush", "yellowstone", "osbs", "heather", "canopy"),
    reader=ImageReader,
    parts=[Frame, Picture, Periodogram, Angular, Radial],
)


class SpectrumExplorer(Explorer):
    """Drag a frame over an image, and watch its periodogram and spectra.

    Parameters
    ----------
    image : Image, str, Path, Study or explorer, default "banded_bush"
        An image, the name of an example, a file or a study.
    **settings
        First values for the traits of ``state``. Lengths are in the image's unit.

    Other Parameters
    ----------------
    box : (float, float, float, float)
        The frame, as xmin, ymin, xmax, ymax. By default a square in the middle, of at most 512 pixels.
    averaged : bool, default False
        Tile the image with squares of the frame's shorter side, and average their periodograms.
    first_ring : int, default 3
        The first wavenumber of the spectra. Wavenumbers 1 and 2 carry trends.
    fill_holes : bool, default True
        Fill the image's small holes before its spectra are taken.
    view : {"image", "filtered", "bands", "hexagons"}, default "image"
        The image as it is, filtered, or as the map of a template.
    wavelengths : (float, float), optional
        The shortest and longest waves that the filter keeps. By default it removes only the trend.
    template_window : float
        The side of the sliding window of the template maps. By default a third of the image's shorter side.
    cutoff : float, default 0.7
        The cut-off of :func:`core.screen_templates`.
    level : float, default 0.95
        The confidence level of the spectra's bounds, intervals and verdicts.
    nsim, seed : int
        Not used here.

    Attributes
    ----------
    state : traitlets.HasTraits
        The settings. Assigning to one is the same as moving its control.
    results : dict
        "image" gives the Image that is shown, or the result of the templates. "periodogram", "angular" and "radial"
        give the SpectrumResult.

    Examples
    --------
    >>> explorer = widgets.SpectrumExplorer("banded_bush")
    >>> explorer.results["radial"].findings[0].direction
    'periodic'
    >>> explorer.close()
    """

    _blueprint = BLUEPRINT
