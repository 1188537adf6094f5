"""The value of a map under each plant."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ....base.words import count, figure
from ....charts import Chart, map_chart
from ....inference.result import Result
from ....types.class_maps import class_layers
from ....types.image import Image
from ....types.pattern import PointPattern
from ....types.stem_map import pattern_bounds, stem_layers
from .laying import Covariate, Laid, laid
from .shares import shares, shares_chart


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class CovariateValues(Result):
    """The plants on a map, from :func:`covariate_values`.

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each plant, in the pattern's order: ``x``, ``y`` and ``value``, which is a number or the name of a
        class, and is missing where the map has none.

    Examples
    --------
    >>> list(core.covariate_values(data.load("bei"), data.load("bei_slope")).charts())
    ['map', 'shares']
    """

    _pattern: PointPattern
    _under: Laid
    # All of the map's, so that a class has one colour in every subplot.
    _classes: Mapping[int, str] | None

    def summary(self) -> str:
        """The number of plants, and the range or the number of classes in the plot."""
        image = self._under.image
        if image.classes:
            holds = f"has {count(len(image.classes), 'class', 'classes')}"
        else:
            low, high = (figure(float(end(image.values)), 4) for end in (np.nanmin, np.nanmax))
            holds = f"runs from {low} to {high}"
        plants = count(int(self.table["value"].notna().sum()), "plant")
        return f"{plants} on {_called(self.parameters['name'])}, which {holds} here."

    def charts(self) -> dict[str, Chart]:
        """The plants on the "map", and the "shares" of the ground and of the plants that have each value."""
        pattern, image, label = self._pattern, self._under.image, self.parameters["name"] or "covariate"
        if self._classes:
            ground = class_layers(image.overview, image.bounds, self._classes)
        else:
            ground = [image.layer(label, "ground")]
        return {
            "map": map_chart([*ground, *stem_layers(pattern)], pattern_bounds(pattern), pattern.unit),
            "shares": shares_chart(shares(pattern, self._under), label),
        }


def covariate_values(pattern: PointPattern, covariate: Covariate, *, name: str | None = None) -> CovariateValues:
    """The value that the analyses give to each plant, and a picture by which to check that the map lies right.

    Parameters
    ----------
    pattern : PointPattern
        The stem map.
    covariate : Image, dict of Window or PolygonPattern
        A map of numbers or of classes, in any extent, resolution and coordinate system.
    name : str, optional
        What the sentence and the charts call the map.

    Returns
    -------
    CovariateValues

    Examples
    --------
    >>> core.covariate_values(data.load("bei"), data.load("bei_elevation"), name="elevation").summary()
    '3,604 plants on “elevation”, which runs from 119.8 to 159.5 here.'
    """
    name = None if name is None else str(name)
    under = laid(pattern, covariate, _called(name))
    values = pd.Series(under.values_at(pattern.xy))
    if classes := under.image.classes:
        values = values.map(classes)
    table = pd.DataFrame({"x": pattern.xy[:, 0], "y": pattern.xy[:, 1], "value": values})
    return CovariateValues(
        table=table, parameters={"name": name}, notes=under.notes, unit=pattern.unit, _pattern=pattern, _under=under,
        _classes=covariate.classes if isinstance(covariate, Image) else classes,
    )  # fmt: skip


def _called(name: str | None) -> str:
    return f"“{name}”" if name else "the covariate"
