"""The power by direction."""

from ...shell.jobs.task import Task, View, view_of
from ...shell.panel import Panel
from ..frame import waves


class Angular(Panel):
    name, title = "angular", "Spectrum by direction"
    lesson = "08-periodograms"
    guide = (
        "The curve is the power (strength) of the waves that travel in each direction, beside that of all waves of "
        "the same length, so 1 is the average. A peak far above the grey band, or a long trough under it, means that "
        "the image varies more in some directions; a point or two leave the band by chance. Bands run at right angles "
        "to the peak: one at 0° means bands that run east–west, and three peaks 60° apart mean hexagons. Shadows "
        "give a direction too."
    )

    def job(self, task: Task) -> View:
        found = waves(task)
        return view_of(found, "angular", caption=[found.direction_summary()], table=found.angular)
