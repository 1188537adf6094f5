"""The texture explorer: the list of its parts."""

from typing import Any

import pandas as pd

from ... import core
from ..shell.blueprint import Blueprint
from ..shell.explorer import Explorer
from ..shell.readers import ImageReader
from ..shell.whole.studies import extra_source
from .panels.details import Details
from .panels.one_window import OneWindow
from .panels.scores import Scores
from .panels.texture_map import TextureMap
from .tabs import Classes, FieldPlots, Regions, SecondImage, Windows

BLUEPRINT = Blueprint(
    kind="texture",
    title="Texture",
    argument="image",
    data_types=(core.Image,),
    examples=("canopy", "yellowstone", "osbs", "banded_bush", "heather"),
    reader=ImageReader,
    parts=[Windows, Classes, SecondImage, Regions, FieldPlots, TextureMap, Scores, Details, OneWindow],
)


class TextureExplorer(Explorer):
    """Ordinate the windows of an image by their texture, compare two dates, and calibrate against field plots.

    Parameters
    ----------
    image : Image, str, Path, Study or explorer, default "canopy"
        An image, the name of an example, a file or a study. "canopy" brings a second date and field plots with it.
    second : Image, optional
        A later date, or another scene.
    plots : DataFrame, optional
        Field plots, with x, y and measurements.
    control_points : DataFrame, optional
        Places at both dates, as :func:`core.rectify` takes them.
    **settings
        First values for the traits of ``state``. Lengths are in the image's unit.

    Other Parameters
    ----------------
    tab : {"texture", "change", "calibration"}, default "texture"
        The analysis that the panels show.
    window : float
        The side of a window. The default comes from the image.
    overlap : int, default 1
        Windows lie 1 / overlap of their side apart, so 1 gives blocks.
    classes : int, default 4
        The number of texture classes.
    refit : bool, default False
        Fit the axes again without the atypical windows.
    shown_image : {"first", "second"}, default "first"
        Map the first image alone, or the second on axes of both.
    layer : {"class", "PC1", "PC2", "image"}, default "class"
        What the map of the texture tab shows.
    selected : (float, float), optional
        The chosen window is the one nearest to this place. By default it is one in the middle.
    brush : (float, float, float, float), optional
        A box among the scores, as xmin, ymin, xmax, ymax. Its windows are marked on the map.
    detail : str, default "circle"
        For texture "circle", "typical" or "explained"; for change "by region", "between regions", "angular" or
        "directions"; for calibration "class means" or "plots", and with diameters "shares", "class shares" or "axis".
    split : {"west and east", "north and south", "quarters", "none", "imported"}, default "west and east"
        The regions whose change is compared.
    variable : str, optional
        The column of ``plots`` to calibrate. By default the first measurement. "diameter classes" takes all the columns
        that are named like "dbh 10-20" or "90+".
    trees : bool, default False
        Each row of ``plots`` is a tree, and ``variable`` is its diameter in centimetres.
    fill_holes : bool, default True
        Fill the image's small holes.
    axes : int, default 1
        The number of axes in the calibration.
    level : float, default 0.95
        The confidence level of the tests of change.
    seed : int, default 1
        Fixes the random start of the classes.
    nsim : int
        Not used here.

    Attributes
    ----------
    state : traitlets.HasTraits
        The settings. Assigning to one is the same as moving its control.
    results : dict
        "map", "plane" and "detail" give the tab's FotoResult, ChangeResult or CalibrationResult. "window" gives the
        chosen window as an Image.

    Examples
    --------
    >>> explorer = widgets.TextureExplorer("osbs", classes=3)
    >>> explorer.results["map"].table["class"].nunique()
    3
    >>> explorer.close()
    """

    _blueprint = BLUEPRINT

    def __init__(
        self, image: Any = None, *, second: Any = None, plots: Any = None, control_points: Any = None, **settings: Any
    ) -> None:
        super().__init__(image, **settings)
        with self._session.batch():
            if second is not None:
                self.state.second = extra_source("second", second)
            for name, table in {"plots": plots, "control_points": control_points}.items():
                if table is not None:
                    setattr(self.state, name, extra_source(name, pd.DataFrame(table)))
