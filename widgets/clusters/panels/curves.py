"""The observed curve, and the model's that was fitted to it."""

from ....core.base.notes import remark
from ....core.base.words import ranges_text
from ...shell.cards.layout import Shape
from ...shell.focus import plants_in_focus, said_of_subplot
from ...shell.jobs.task import Task, View, view_of
from ...shell.panel import Panel
from ..fitting import LESSON, Fitting, quick_fit


class Curves(Panel):
    name, title, shape = "curves", "Observed and fitted", Shape(1.8, 1)
    lesson = LESSON
    guide = (
        "L is above zero where plants have more neighbours within the distance r than random plants would. The model "
        "is the one whose curve lies closest to the observed one between the distances From and To. Move those: "
        "figures that change much with the range point to clumps of several sizes, or to an uneven density."
    )

    def job(self, task: Task) -> View:
        fit = quick_fit(task)
        distances = ranges_text([(fit.parameters["rmin"], fit.parameters["rmax"])], fit.unit)
        said = f"The fit over {distances} is degenerate." if fit.degenerate else f"Fitted over {distances}."
        # The doubts are written out beside the figures that they concern.
        notes = [remark(note.code, note) for note in fit.notes if note not in plants_in_focus(task).notes]
        return view_of(fit, caption=[said_of_subplot(task.state, said)], notes=notes)

    def on_view(self, view: View) -> None:
        if view.result is not None:
            self.session.part(Fitting).rest_at(view.result)
