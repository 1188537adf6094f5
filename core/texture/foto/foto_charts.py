"""The charts of a textural ordination."""

from typing import Any

import numpy as np

from ...base.arrays import Array
from ...base.words import percent
from ...charts import (
    GREY,
    PALE,
    Chart,
    Curve,
    Labels,
    Layer,
    Outlines,
    Points,
    Raster,
    axis_shares,
    discs,
    dot_size,
    map_chart,
)
from ...charts.colours import colour_table, shades_of
from ...charts.meanings import LEFT_OUT
from .scores import BlockScores, image_name

OVERLAY = 0.62


def class_colours(classes: int) -> tuple[str, ...]:
    """Classes are ordered from coarse to fine, so they share the ramp of PC1."""
    table = colour_table("scores")[np.linspace(0, 254, classes).astype(int)]
    return tuple(f"#{bytes(row.tolist()).hex()}" for row in table)


def overlay(result: BlockScores, layer: Raster, image: Any = None) -> Chart:
    """A raster of blocks over its image, with a cross on each block that was left out."""
    name = image_name(result, image)
    source, gone = result.images[name], result.left_out[result.left_out["image"] == name]
    layers: list[Layer] = [source.backdrop, layer]
    if len(gone):
        x, y = gone[["x", "y"]].to_numpy().T
        layers.append(Points(x, y, "left out", LEFT_OUT, dot_size(len(gone)) + 2, True))
    return map_chart(layers, source.bounds, result.unit)


def score_map(result: BlockScores, column: str, image: Any = None) -> Chart:
    grid = result.map(column, image)
    if column == "class":
        k = result.parameters["classes"]
        return overlay(
            result, Raster(grid.values, grid.bounds, class_colours(k), (1, k), "class, coarse to fine", OVERLAY), image
        )
    label = "PC1, coarse to fine" if column == "PC1" else f"{column}, a further axis of texture"
    return overlay(
        result,
        Raster(grid.values, grid.bounds, "scores", _robust(result.table[column].to_numpy()), label, OVERLAY),
        image,
    )


def plane(result: BlockScores) -> Chart:
    x, y = result.table["PC1"].to_numpy(), result.table["PC2"].to_numpy()
    colours = shades_of(x, "scores", *_robust(x))
    if "class" in result.table:
        colours = np.array(class_colours(result.parameters["classes"]))[result.table["class"].to_numpy() - 1]
    return Chart(
        [
            Points(
                x,
                y,
                "windows, coloured as their classes" if "class" in result.table else "windows",
                colours,
                1.5 * dot_size(len(x)),
            )
        ],
        *axis_labels(result),
    )


def axis_labels(result: BlockScores) -> tuple[str, str]:
    return f"PC1, coarse to fine ({percent(result.explained[0])})", f"PC2 ({percent(result.explained[1])})"


def correlation_circle(result: BlockScores) -> Chart:
    x, y = result.correlations[["PC1", "PC2"]].to_numpy().T
    named = np.unique(np.rint(np.geomspace(1, len(x), 6)).astype(int) - 1)
    layers: list[Layer] = [
        Outlines(discs(np.zeros((1, 2)), 1.0), "perfect correlation", GREY, width=1.0),
        Curve(x, y, "long to short waves", PALE),
        Points(
            x,
            y,
            "cycles in a window",
            shades_of(np.log(result.correlations.index), "scores", *np.log(result.parameters["wavenumbers"])),
            6.0,
        ),
        Labels(1.13 * x[named], 1.13 * y[named], [str(ring) for ring in result.correlations.index[named]]),
    ]
    return Chart(layers, "correlation with PC1", "correlation with PC2", bounds=(-1.15, -1.15, 1.15, 1.15))


def scree(result: BlockScores) -> Chart:
    return axis_shares(result.explained, 10, "% of variance")


def typical_blocks(result: BlockScores) -> Chart:
    """Each direction's most typical block, placed in that direction."""
    layers: list[Layer] = [Labels(np.zeros(1), np.zeros(1), ["finer →"], GREY)]
    for row, angle in result.typical()["angle"].items():
        x, y = 1.05 * np.rint([np.cos(np.radians(angle)), np.sin(np.radians(angle))])
        layers.append(Raster(result.block_image(row).overview, (x - 0.5, y - 0.5, x + 0.5, y + 0.5), "gray"))
    return Chart(layers, bounds=(-1.55, -1.55, 1.55, 1.55), bare=True)


def _robust(values: Array) -> tuple[float, float]:
    low, high = np.percentile(values, [2, 98])
    return float(low), float(high)
