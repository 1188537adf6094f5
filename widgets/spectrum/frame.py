"""The frame on the image, and the spectrum of what is in it."""

from typing import Any

import numpy as np

from ... import core
from ...core.base.words import significant
from ..shell import markup
from ..shell.charts.live_chart import Gesture
from ..shell.inputs.controls import heading
from ..shell.jobs.task import Task
from ..shell.part import Part
from ..shell.session import Session
from ..shell.state import State, numbers, setting
from ..shell.voice import TICKS

LEAST_PIXELS, FIRST_PIXELS, MOST_PIXELS = 12, 512, 4096
GRIP_PIXELS = 12


def framed(task: Task) -> core.Image:
    return task.call("window", task.given("image", task.state.source.code).crop, *task.state.box)


def waves(task: Task) -> core.SpectrumResult:
    state, window = task.state, framed(task)
    side = min(window.shape) if state.averaged else max(window.shape)
    options = {"wavenumbers": (state.first_ring, side // 2), "level": state.level}
    options |= {} if state.fill_holes else {"fill_holes": False}
    if state.averaged:
        return task.call("waves", core.mean_spectrum, state.source.data, side * window.pixel_size, **options)
    return task.call("waves", core.spectrum, window, **options)


class Frame(Part):
    class Settings(State):
        box = setting(None, tuple, check=numbers(4))
        averaged = setting(False)
        first_ring = setting(3)
        fill_holes = setting(True)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        # While it is resized, the corner that stays. While it is moved, its extent as seen from the pointer.
        self._fixed_corner: Any = None
        self._offsets: Any = None
        self._bounds: Any = None

    @property
    def corners(self) -> Any:
        xmin, ymin, xmax, ymax = self.state.box
        return np.array([(xmin, ymin), (xmax, ymin), (xmax, ymax), (xmin, ymax)])

    def controls(self) -> list[Any]:
        return [
            heading("Frame"),
            markup.row(self.button("Whole image", lambda: self.place(self.state.source.data.bounds))),
            self.make.checkbox(
                "averaged", "Average over the image", "Tile the image with squares as wide as the frame"
            ),
            self.make.slider(
                "first_ring",
                "Fewest cycles",
                1,
                5,
                whole=True,
                hint="Waves that fit only once or twice along the frame are mostly trends",
            ),
        ]

    def options(self) -> list[Any]:
        hint = "Missing pixels in clumps up to 4 wide take the median around them"
        return [self.make.checkbox("fill_holes", TICKS["fill_holes"], hint), self.make.level()]

    def restore(self, study: core.Study) -> None:
        """A study from before holes were filled keeps its numbers."""
        if "first_ring" in study.settings and "fill_holes" not in study.settings:
            self.state.fill_holes = False

    def adapt(self, image: core.Image, fresh: bool) -> None:
        if not fresh and self._bounds == image.bounds:
            self.place(self.state.box)
            return
        self._bounds = image.bounds
        centre = np.reshape(image.bounds, (2, 2)).mean(axis=0)
        half = min(0.35 * (min(image.shape) * image.pixel_size), FIRST_PIXELS * image.pixel_size / 2)
        self.place([centre - half, centre + half])

    def place(self, box: Any) -> None:
        """On whole pixels, inside the image."""
        image = self.state.source.data
        corners, size = (np.reshape(box, (2, 2)) - image.origin) / image.pixel_size, np.array(image.shape[::-1])
        sides = np.clip(np.rint(np.ptp(corners, axis=0)), np.minimum(LEAST_PIXELS, size), np.minimum(size, MOST_PIXELS))
        low = np.clip(np.rint(corners.min(axis=0)), 0, size - sides)
        ends = np.array([low, low + sides]) * image.pixel_size + image.origin
        self.state.box = tuple(significant(end, 13) for end in ends.ravel())

    def handle(self, gesture: Gesture) -> bool:
        """Say whether the frame is in hand. If it is not, a drag pans the image."""
        is_drag = gesture.kind in ("drag", "drop")
        if gesture.kind == "grab":
            self._take_hold(gesture)
        elif gesture.kind == "click":
            self.place(self.corners[::2] - self.corners.mean(axis=0) + gesture.xy)
        elif is_drag and self._fixed_corner is not None:
            self.place([self._fixed_corner, np.clip(gesture.xy, *np.reshape(self.state.source.data.bounds, (2, 2)))])
        elif is_drag and self._offsets is not None:
            self.place(self._offsets + gesture.xy)
        return self._fixed_corner is not None or self._offsets is not None

    def _take_hold(self, gesture: Gesture) -> None:
        corners, pixels = self.corners, gesture.pixels_to(self.corners)
        self._fixed_corner = self._offsets = None
        if pixels.min() <= GRIP_PIXELS:
            self._fixed_corner = corners[(pixels.argmin() + 2) % 4]
        elif np.all((gesture.xy >= corners[0]) & (gesture.xy <= corners[2])):
            self._offsets = corners[::2] - gesture.xy
