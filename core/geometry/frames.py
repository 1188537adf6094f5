"""The coordinates of a map against those of a stem map."""

from dataclasses import dataclass
from functools import cached_property

from ..base.arrays import Array
from ..base.errors import InputError
from ..base.notes import Note, doubt, remark
from ..base.units import metres_in
from ..charts import Bounds
from .projection import LOCAL, coordinate_system, transformed


@dataclass(frozen=True)
class Frames:
    """Where both name a coordinate system, one is projected to the other. Otherwise only their units can differ."""

    map_crs: str | None
    map_unit: str
    plot_crs: str | None
    plot_unit: str

    @cached_property
    def is_projecting(self) -> bool:
        if not (self.map_crs and self.plot_crs) or self.map_crs == self.plot_crs:
            return False
        return not coordinate_system(self.map_crs).equals(coordinate_system(self.plot_crs), ignore_axis_order=True)

    @cached_property
    def scale(self) -> float:
        """The map's unit in that of the plot. Two coordinate systems settle the units themselves."""
        own, wanted = metres_in(self.map_unit), metres_in(self.plot_unit)
        return own / wanted if own and wanted and not (self.map_crs and self.plot_crs) else 1.0

    def to_plot(self, xy: Array) -> Array:
        return transformed(xy, str(self.map_crs), str(self.plot_crs)) if self.is_projecting else xy * self.scale

    def to_map(self, xy: Array) -> Array:
        return transformed(xy, str(self.plot_crs), str(self.map_crs)) if self.is_projecting else xy / self.scale

    def check_link(self, name: str) -> None:
        """A map that was projected around its own middle would overlap a plot that starts at 0, 0 by mere chance."""
        if str(self.map_crs).startswith(LOCAL) and not self.plot_crs:
            raise InputError(f"The plot cannot be found on {name}, which is placed on the globe. {self.advice}")

    @property
    def advice(self) -> str:
        """For a map that misses the plot."""
        if self.map_crs and self.plot_crs:
            return "Their coordinate systems were allowed for. Check that both are right, and that it is this place."
        if self.map_crs or self.plot_crs:
            known, other = ("map", "stem map") if self.map_crs else ("stem map", "map")
            return (
                f"Only the {known} names a coordinate system. Read the {other} with its own, or read the map with its "
                "extent in the plot's coordinates."
            )
        return "Check that both are in the same coordinates, with the same zero and unit."

    def notes(self, name: str) -> list[Note]:
        if self.is_projecting:
            text = f"The coordinates of {name} were projected from their own system to that of the plants."
            return [remark("covariate_projected", text)]
        if self.scale != 1:
            text = (
                f"The coordinates of {name} were converted from {self.map_unit} to {self.plot_unit}, as those of the "
                "plants are. That is right only if both are measured from the same zero, along the same axes."
            )
            return [doubt("covariate_converted", text)]
        if str(self.plot_crs).startswith(LOCAL) and not self.map_crs:
            text = (
                f"The plants were projected around their own middle, and {name} names no coordinate system. It lies "
                "right only if it was made in those projected coordinates."
            )
            return [doubt("covariate_system_unknown", text)]
        if bool(self.map_crs) != bool(self.plot_crs):
            text = (
                f"Only {name if self.map_crs else 'the stem map'} names a coordinate system. It overlaps "
                f"{'the stem map' if self.map_crs else name}, so both are taken to be in the same one."
            )
            return [remark("covariate_system_assumed", text)]
        return []


def no_overlap(name: str, of_map: Bounds, of_plot: Bounds, frames: Frames) -> InputError:
    return InputError(
        f"There is no overlap between {name} and the plot. The map covers {_extent(of_map, frames.map_unit)}, and the "
        f"plot {_extent(of_plot, frames.plot_unit)}. {frames.advice}"
    )


def _extent(bounds: Bounds, unit: str) -> str:
    xmin, ymin, xmax, ymax = bounds
    return f"x {xmin:.8g} to {xmax:.8g} and y {ymin:.8g} to {ymax:.8g} ({unit})"
