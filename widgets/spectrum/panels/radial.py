"""The power by wavenumber, on which the filter's range is brushed."""

from dataclasses import replace

import numpy as np

from ....core.base.words import length, significant
from ....core.charts import PALETTE, Band, Chart
from ...shell.cards import layout
from ...shell.charts.live_chart import Gesture
from ...shell.jobs.task import Task, View, view_of
from ...shell.markup import Hint
from ...shell.panel import Panel
from ..frame import waves


class Radial(Panel):
    name, title, shape = "radial", "Spectrum by frequency", layout.WIDE
    lesson = "08-periodograms"
    guide = (
        "The curve is the power (strength) of the waves by how many cycles fit along the frame, so shorter waves lie "
        "to the right. A peak that stands clear of its left side is a repeating pattern, whose wavelength is the "
        "frame's length divided by that number; bands show it best on the curve taken across them. A curve that only "
        "falls from the left shows patches of many sizes, however far above the grey band it starts, though a faint "
        "pattern can go unseen. Regularity is about how many wavelengths the pattern keeps in step for, and can be "
        "compared between sites."
    )
    redraws_on = ("wavelengths",)

    _brush_start = 0.0

    def job(self, task: Task) -> View:
        found = waves(task)
        said = [
            f"{found.wavelength_summary()} {found.regularity_summary()}".rstrip(),
            Hint("Drag across to filter the image; click to clear."),
        ]
        return view_of(found, "radial", caption=said)

    def decorate(self, chart: Chart, live: bool) -> Chart:
        if self.state.wavelengths is None:
            return chart
        left, bottom, right, top = chart.limits()
        rings = self.view.result.parameters["side"] / np.array(self.state.wavelengths[::-1])
        brush = Band(rings, np.full(2, bottom), np.full(2, top), "kept by the filter", PALETTE[4], 0.25)
        return replace(chart, x_limits=(left, right), y_limits=(bottom, top)).plus(brush)

    def on_gesture(self, gesture: Gesture) -> bool | str:
        found = self.view.result
        wavelength = significant(found.parameters["side"] / max(gesture.x, 0.5))
        if gesture.kind == "hover":
            return f"wavelength {length(wavelength, found.unit)}"
        if gesture.kind == "click":
            self.state.wavelengths, self.state.view = None, "image"
        elif gesture.kind == "grab":
            self._brush_start = wavelength
        elif gesture.kind in ("drag", "drop") and wavelength != self._brush_start:
            self.state.wavelengths = tuple(sorted([self._brush_start, wavelength]))
        return True
