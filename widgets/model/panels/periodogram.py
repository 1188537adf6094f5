"""The periodogram of the vegetation."""

from ...shell.jobs.task import Task, View
from ...shell.panel import Panel
from ...shell.spectra import periodogram_view
from ..run import Run


class Periodogram(Panel):
    name, title = "periodogram", "Periodogram"
    lesson = "09-spots-and-bands"
    guide = (
        "The map is taken apart into waves, and each cell shows the power (strength) of one wave: brighter is "
        "stronger. Long waves lie near the middle and short ones further out, and the picture is the same when turned "
        "by half a circle. Two opposite spots mean bands, which run at right angles to the line between the spots, "
        "and a ring means one spacing in every direction. It is no map: a spot says nothing of where on the ground "
        "its wave is."
    )

    def job(self, task: Task) -> View:
        if (waves := self.session.part(Run).waves(task)) is None:
            return View(caption=["Nothing to show."])
        if waves.dominant_wavelength and waves.dominant_directions:
            return periodogram_view(waves, waves.direction_summary())
        return periodogram_view(waves, "A ring is one wavelength in every direction; six spots are hexagons.")
