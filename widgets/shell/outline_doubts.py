"""What a subplot's outline may do to a test within it."""

from ... import core
from ...core.base.notes import Note, doubt
from ...core.points.envelopes.subplots import drawing_doubt

CUT = doubt(
    "cut_subplot",
    "This subplot was cut at a threshold, so its outline follows the plants that it was cut on. That alone can give "
    "a departure, for those plants and for any that go with them.",
)


def doubts_of_outline(window: core.Window) -> tuple[Note, ...]:
    """For a test that takes the outline as given, as all do but those of :func:`core.subplot_envelopes`."""
    return drawing_doubt(window) if window.fitted_radius is None else (CUT,)
