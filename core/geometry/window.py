"""The region in which plants were mapped."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from ..base import checks
from ..base.arrays import TIE_TOLERANCE, Array, round_off
from ..base.complaints import advising
from ..base.errors import InputError
from ..base.limits import SMALLEST
from ..base.outlines import polygonal_part
from ..base.words import figure, significant
from . import boundary
from .boundary import RADIUS, STEP, TURN, Circle


class Window:
    """The region that was searched: a rectangle, a true circle, or any polygon with holes or several parts.

    Make one with :meth:`rectangle`, :meth:`circle`, :meth:`polygon` or :func:`read_window`. ``a & b``, ``a | b`` and
    ``a - b`` give new windows, in which circular edges stay true arcs. The result of an operation may be empty.
    Lengths are in the unit of the data's coordinates.

    Parameters
    ----------
    geometry : shapely.Polygon, MultiPolygon or GeometryCollection
        A valid outline with an area.

    Attributes
    ----------
    circles : tuple of (x, y, radius)
        The circles that the window was built from. Sides of ``geometry`` that run along one are taken as its arcs.

    Examples
    --------
    >>> plot = core.Window.rectangle(0, 0, 100, 50) - core.Window.circle(50, 25, 10)
    >>> round(plot.area, 6), round(plot.perimeter, 6)
    (4685.840735, 362.831853)
    >>> plot.contains([[5, 5], [50, 25]]).tolist()
    [True, False]
    """

    def __init__(self, geometry: shapely.Geometry) -> None:
        self._geometry = _checked_polygons(geometry)
        self.circles: tuple[Circle, ...] = ()
        self._fitted_radius: float | None = None
        self._is_from_covariate = False

    @classmethod
    def rectangle(cls, xmin: float, ymin: float, xmax: float, ymax: float) -> "Window":
        """A rectangle with sides along the axes.

        Parameters
        ----------
        xmin, ymin : float
            The lower-left corner.
        xmax, ymax : float
            The upper-right corner.

        Returns
        -------
        Window

        Examples
        --------
        >>> core.Window.rectangle(0, 0, 100, 50).area
        5000.0
        """
        for axis, low, high in (("x", xmin, xmax), ("y", ymin, ymax)):
            if checks.bounded(f"{axis}min", low) >= checks.bounded(f"{axis}max", high):
                raise InputError(
                    f"{axis}min is {low} and {axis}max is {high}, but the minimum must be the smaller. "
                    "The order is xmin, ymin, xmax, ymax."
                )
        return cls(shapely.box(xmin, ymin, xmax, ymax))

    @classmethod
    def circle(cls, x: float, y: float, radius: float) -> "Window":
        """A true circle.

        Parameters
        ----------
        x, y : float
            The centre.
        radius : float
            In the unit of the coordinates.

        Returns
        -------
        Window

        Examples
        --------
        >>> round(core.Window.circle(0, 0, 10).area, 9)
        314.159265359
        """
        circle = _checked_circle(x, y, radius)
        return cls.from_parts(circle.polygon(), [circle])

    @classmethod
    def polygon(cls, vertices: ArrayLike, *, holes: Iterable[ArrayLike] = ()) -> "Window":
        """A window from its corners.

        Parameters
        ----------
        vertices : array_like of shape (n, 2)
            Three or more (x, y) corners, in either direction. The outline must not cross itself.
        holes : iterable of array_like, default ()
            The corners of each hole, likewise.

        Returns
        -------
        Window

        Examples
        --------
        >>> core.Window.polygon([(0, 0), (40, 0), (0, 30)], holes=[[(5, 5), (9, 5), (5, 8)]]).area
        594.0
        """
        outlines = [checks.coordinates("vertices", ring) for ring in (vertices, *holes)]
        if min(map(len, outlines)) < 3:
            raise InputError(f"An outline has {min(map(len, outlines))} vertices, but needs at least three.")
        return cls(shapely.Polygon(outlines[0], outlines[1:]))

    @classmethod
    def from_dict(cls, description: dict[str, Any]) -> "Window":
        """The window that :meth:`to_dict` described.

        Parameters
        ----------
        description : dict
            A GeoJSON "geometry" and, at will, "circles", "fitted_radius" and "is_from_covariate".

        Returns
        -------
        Window

        Examples
        --------
        >>> circle = core.Window.circle(0, 0, 10)
        >>> core.Window.from_dict(circle.to_dict()).area == circle.area
        True
        """
        try:
            geometry = shapely.geometry.shape(description["geometry"])
            circles = [_checked_circle(*map(float, circle)) for circle in description.get("circles", ())]
        except InputError:
            raise
        except (
            LookupError,
            TypeError,
            ValueError,
            AttributeError,
            OverflowError,
            shapely.errors.ShapelyError,
        ) as error:
            raise InputError(f"This does not describe a window ({error!r}). Use Window.to_dict().") from error
        geometry = geometry if geometry.is_empty else _checked_polygons(geometry)
        radius = description.get("fitted_radius")
        radius = None if radius is None else checks.positive("fitted_radius", radius)
        return cls.from_parts(geometry, circles, radius, is_from_covariate=description.get("is_from_covariate") is True)

    @classmethod
    def from_parts(
        cls,
        geometry: shapely.Geometry,
        circles: Iterable[Circle] = (),
        fitted_radius: float | None = None,
        *,
        is_from_covariate: bool = False,
    ) -> "Window":
        """A window from polygons that are known to be valid, such as a part of another window. They are not checked.

        Parameters
        ----------
        geometry : shapely.Geometry
            Only its polygons are kept. It may be empty.
        circles : iterable, default ()
            The ``circles`` of the window that it came from, so that arcs stay true.
        fitted_radius : float, optional
            See :attr:`fitted_radius`.
        is_from_covariate : bool, default False
            See :attr:`is_from_covariate`.

        Returns
        -------
        Window

        Examples
        --------
        >>> import shapely
        >>> disc = core.Window.circle(0, 0, 2)
        >>> quarter = core.Window.from_parts(disc.geometry & shapely.box(0, 0, 9, 9), disc.circles)
        >>> round(quarter.area, 9)
        3.141592654
        """
        window: Window = cls.__new__(cls)
        window._geometry = polygonal_part(geometry)
        window.circles = tuple(dict.fromkeys(circles))
        window._fitted_radius = fitted_radius
        window._is_from_covariate = is_from_covariate and fitted_radius is None
        return window

    def to_dict(self) -> dict[str, Any]:
        """Plain values that hold the window exactly, and that JSON can store.

        Returns
        -------
        dict
            "geometry" as GeoJSON, "circles" as [x, y, radius] each, "fitted_radius" and, where it is true,
            "is_from_covariate".
        """
        return {
            "geometry": shapely.geometry.mapping(self._geometry),
            "circles": [list(circle) for circle in self.circles],
            "fitted_radius": self._fitted_radius,
            **({"is_from_covariate": True} if self._is_from_covariate else {}),
        }

    @property
    def geometry(self) -> shapely.Geometry:
        """The shapely polygon. A circle has 1,024 sides here, though the analyses use the true arc."""
        return self._geometry

    @property
    def fitted_radius(self) -> float | None:
        """The radius of the local values from which this window was delineated, or None if it was not.

        A combination of windows keeps the smallest.
        """
        return self._fitted_radius

    @property
    def is_from_covariate(self) -> bool:
        """Whether :func:`covariate_subplots` cut this window from a map, so that the plants had no say in it.

        A combination of windows is so if both are, or if it leaves one that is as it was.
        """
        return self._is_from_covariate

    @cached_property
    def area(self) -> float:
        """The area without the holes, with circular edges as true arcs."""
        return boundary.enclosed_area(self.edges)

    @cached_property
    def perimeter(self) -> float:
        """The length of the boundary, that of holes included, with circular edges as true arcs."""
        return boundary.total_length(self.edges)

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        """xmin, ymin, xmax, ymax. They are NaN for an empty window."""
        xmin, ymin, xmax, ymax = map(float, self._geometry.bounds)
        return xmin, ymin, xmax, ymax

    @cached_property
    def width(self) -> float:
        """The diameter of the largest circle that fits inside: a rectangle's shorter side, or the width of a belt."""
        if self.is_empty or self.is_rectangle:
            return float(self.sides.min())
        local = shapely.transform(self._geometry, lambda xy: xy - self.origin)
        parts = shapely.get_parts(local)
        radii = shapely.length(shapely.maximum_inscribed_circle(parts, np.sqrt(shapely.area(parts)) / 2000))
        # Three digits, so that a circle of 20 m is not found to be 19.99 m wide.
        return significant(2 * radii.max())

    @property
    def is_empty(self) -> bool:
        """Whether nothing is left, as of two windows that do not overlap."""
        return bool(self._geometry.is_empty)

    @cached_property
    def is_rectangle(self) -> bool:
        """Whether the window fills its bounding box."""
        return not self.is_empty and bool(self.area >= np.prod(self.sides) * (1 - 1e-12))

    def contains(self, xy: ArrayLike) -> Array:
        """Which points are inside. A point on the boundary is.

        Parameters
        ----------
        xy : array_like of shape (n, 2)
            The points.

        Returns
        -------
        numpy.ndarray of bool, of shape (n,)

        Examples
        --------
        >>> core.Window.circle(0, 0, 5).contains([[3, 4], [4, 4]]).tolist()
        [True, False]
        """
        points = checks.coordinates("xy", xy)
        if self.is_empty:
            return np.zeros(len(points), dtype=bool)
        local, slack = points - self.origin, self.slack + TIE_TOLERANCE * self.sides.min()
        in_frame = np.all((local >= -slack) & (local <= self.sides + slack), axis=1)
        if self.is_rectangle:
            return in_frame
        # Prepared geometries are not safe to share between threads, so each call prepares a copy.
        outline = shapely.from_wkb(self._geometry.wkb)
        shapely.prepare(outline)
        inside = shapely.intersects_xy(outline, points[:, 0], points[:, 1])
        doubtful = in_frame & ~inside
        inside[doubtful] = shapely.dwithin(outline, shapely.points(points[doubtful]), slack)
        for arc in self.edges[self.edges[:, TURN] != 0]:
            reach, facing = boundary.polar_to_arc(local, arc)
            rim = facing & (reach >= arc[RADIUS] * np.cos(STEP / 2) - slack) & (reach <= arc[RADIUS] + slack)
            inside[rim] = (arc[TURN] > 0) | (reach[rim] >= arc[RADIUS] - slack)
        return inside

    def boundary_distance(self, xy: ArrayLike) -> Array:
        """Each point's distance to the nearest edge, that of a hole too.

        Parameters
        ----------
        xy : array_like of shape (n, 2)
            The points, inside the window or not.

        Returns
        -------
        numpy.ndarray of shape (n,)
            Never negative, and infinite for an empty window.

        Examples
        --------
        >>> core.Window.rectangle(0, 0, 10, 10).boundary_distance([[2, 5], [13, 5]]).tolist()
        [2.0, 3.0]
        """
        local = checks.coordinates("xy", xy) - self.origin
        nearest = np.full(len(local), np.inf)
        for edge in self.edges:
            np.minimum(nearest, boundary.distance_to_edge(local, edge), out=nearest)
        return nearest

    def minus_triangles(self, triangles: Iterable[ArrayLike]) -> "Window":
        """The window without some triangles, which is how Goreaud & Pélissier describe a plot of complex shape.

        Parameters
        ----------
        triangles : iterable of array_like
            Three (x, y) corners for each, or their six numbers in a row. They may overlap, or reach beyond the window.

        Returns
        -------
        Window

        Examples
        --------
        >>> core.Window.rectangle(0, 0, 10, 10).minus_triangles([[(0, 0), (4, 0), (0, 5)]]).area
        90.0

        References
        ----------
        Goreaud & Pélissier (1999).
        """
        corners = [checks.numbers("triangles", triangle) for triangle in triangles]
        for number, triangle in enumerate(corners, start=1):
            if triangle.size != 6:
                raise InputError(f"Triangle {number} has {triangle.size} coordinates, but needs six.")
        removed = shapely.union_all([Window.polygon(triangle.reshape(3, 2)).geometry for triangle in corners])
        return self - Window.from_parts(removed)

    def __and__(self, other: "Window") -> "Window":
        return self._combine(other, shapely.intersection)

    def __or__(self, other: "Window") -> "Window":
        return self._combine(other, shapely.union)

    def __sub__(self, other: "Window") -> "Window":
        return self._combine(other, shapely.difference)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Window) and bool(self._geometry.equals(other.geometry))

    def __hash__(self) -> int:
        return hash(() if self.is_empty else self.bounds)

    def __repr__(self) -> str:
        if self.is_empty:
            return "<Window: empty>"
        xmin, ymin, xmax, ymax = self.bounds
        return f"<Window: area {figure(self.area)}, x {xmin:.10g} to {xmax:.10g}, y {ymin:.10g} to {ymax:.10g}>"

    def _repr_svg_(self) -> str:
        return self._geometry._repr_svg_()

    def _combine(self, other: "Window", operation: Callable[..., shapely.Geometry]) -> "Window":
        checks.instance("The other operand", other, Window)
        radii = [w.fitted_radius for w in (self, other) if w.fitted_radius is not None]
        geometry = operation(self._geometry, other.geometry)
        areas = [w.geometry.area for w in (self, other) if w.is_from_covariate]
        is_from_covariate = len(areas) == 2 or bool(np.isclose(areas, geometry.area, rtol=1e-9, atol=0).any())
        return Window.from_parts(
            geometry, self.circles + other.circles, min(radii, default=None), is_from_covariate=is_from_covariate
        )

    @cached_property
    def origin(self) -> Array:
        """The lower-left corner of the bounding box, as an array (x, y); zeros for an empty window.

        The analyses measure from here, so that large map coordinates cost no precision.
        """
        return np.zeros(2) if self.is_empty else np.array(self.bounds[:2])

    @cached_property
    def sides(self) -> Array:
        """The width and height of the bounding box, as an array; zeros for an empty window."""
        return np.zeros(2) if self.is_empty else np.array(self.bounds[2:]) - self.origin

    @cached_property
    def edges(self) -> Array:
        """The boundary as an array with a row for each straight edge or arc, measured from :attr:`origin`.

        The columns are x and y of the start, x and y of the end, x and y of the arc's centre, its radius, and the
        turn: 0 for a straight edge, 1 for an anticlockwise arc and -1 for a clockwise one. The interior lies to the
        left, and no arc exceeds a quarter circle.
        """
        return boundary.edge_array(self._geometry, self.circles, self.origin)

    @cached_property
    def slack(self) -> float:
        """The length that floating-point rounding can add or take at coordinates as large as this window's."""
        return 0.0 if self.is_empty else round_off(self.bounds)


def nonempty(window: Any) -> Window:
    if checks.instance("window", window, Window).is_empty:
        raise InputError("The window is empty, but must have an area. Check that its shapes overlap.")
    _check_extent(window.bounds)
    return window


def _check_extent(bounds: tuple[float, float, float, float]) -> None:
    xmin, ymin, xmax, ymax = bounds
    checks.bounded("A coordinate of the window", max(bounds, key=abs))
    if (narrowest := min(xmax - xmin, ymax - ymin)) < SMALLEST:
        raise InputError(f"The window is {narrowest:g} across, but must be at least {SMALLEST:g}. Check its unit.")


def _checked_circle(x: float, y: float, radius: float) -> Circle:
    circle = Circle(checks.bounded("x", x), checks.bounded("y", y), checks.positive("radius", radius))
    checks.bounded("A coordinate of the window", max(abs(circle.x), abs(circle.y)) + circle.radius)
    if circle.radius < boundary.SIDES * round_off(circle[:2]):
        raise InputError(
            f"A radius of {circle.radius:g} is lost in the last digits of the centre ({circle.x:g}, {circle.y:g}). "
            "The order is x, y, radius."
        )
    return circle


def _checked_polygons(geometry: Any) -> shapely.Geometry:
    if not isinstance(geometry, shapely.Polygon | shapely.MultiPolygon | shapely.GeometryCollection):
        raise InputError(
            f"A window was given a {type(geometry).__name__}, but needs a shapely Polygon or MultiPolygon. "
            "See also Window.rectangle, Window.circle and Window.polygon."
        )
    if not np.isfinite(shapely.get_coordinates(geometry)).all():
        raise InputError("The window has a missing or infinite coordinate. Correct that vertex.")
    checks.all_bounded("The window's outline", shapely.get_coordinates(geometry))
    if not geometry.is_valid:
        raise InputError(
            advising(
                f"The window's outline is not valid: {shapely.is_valid_reason(geometry)}. An outline must enclose "
                "an area and not cross itself.",
                script="Put its vertices in order, or repair it with shapely.make_valid.",
                page="Put its corners in order.",
            )
        )
    if geometry.area == 0:
        raise InputError("The window has no area. Give it at least three corners that are not in line.")
    _check_extent(geometry.bounds)
    if isinstance(geometry, shapely.GeometryCollection):
        geometry = shapely.union_all(shapely.get_parts(geometry))
    return polygonal_part(shapely.force_2d(geometry))
