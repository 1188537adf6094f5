"""Units of length, for the figures that are given per hectare."""

METRES = {"mm": 0.001, "cm": 0.01, "dm": 0.1, "m": 1.0, "km": 1000.0, "in": 0.0254, "ft": 0.3048, "yd": 0.9144}
SQUARE_METRES_IN_A_HECTARE = 10_000


def metres_in(unit: str) -> float | None:
    """None where the unit is not known."""
    return METRES.get(unit)


def hectares(area: float, unit: str) -> float | None:
    """Of an area in the square of this unit. None where the unit is not known."""
    metres = metres_in(unit)
    return None if metres is None else area * metres**2 / SQUARE_METRES_IN_A_HECTARE
