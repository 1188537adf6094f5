"""The periodogram of what is in the frame."""

from ...shell.jobs.task import Task, View
from ...shell.panel import Panel
from ...shell.spectra import periodogram_view
from ..frame import waves

READING = "Each bright spot is a wave: further out is shorter, and its bearing is the wave's direction."


class Periodogram(Panel):
    name, title = "periodogram", "Periodogram"
    lesson = "08-periodograms"
    guide = (
        "What lies in the frame is taken apart into waves, and each cell shows the power (strength) of one wave: "
        "brighter is stronger. Long waves lie near the middle and short ones further out, and the picture is the same "
        "when turned by half a circle. Two opposite spots mean bands, which run at right angles to the line between "
        "the spots, and a ring means one spacing in every direction. It is no map: a spot says nothing of where on "
        "the ground its wave is, and a thin upright cross comes from the frame's edges."
    )

    def job(self, task: Task) -> View:
        found = waves(task)
        if not (blocks := found.parameters.get("windows")):
            return periodogram_view(found, READING)
        averaged = f"Mean of {blocks} blocks." if blocks > 1 else "The frame fits once, so nothing is averaged."
        return periodogram_view(found, f"{averaged} {READING}")
