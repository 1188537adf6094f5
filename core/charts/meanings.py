"""What each colour means. Species, classes and subplots take the ``PALETTE``, and nothing else on their screen does.

The hues are from the schemes of Okabe & Ito and of Tol, which were made for colour-blind readers. What is observed is
``INK`` and solid, and what chance would give is ``GREY`` and dashed.
"""

from collections.abc import Sequence
from typing import Any

from .layers import PALETTE

# The plant, plot or window that the user chose. It is rimmed with ink, and so shows on any ground.
CHOSEN = "#F0E442"
# Those within a box that the user dragged.
BRUSHED = "#EE3377"
# What a test singles out: a species that departs, a dominant wavelength, the differences among classes.
FOUND = "#882255"
# What belongs to no species, class or subplot in particular.
NEUTRAL = "#5B6B73"
# The categories that have no colour of their own, and whatever a test does not single out.
OTHERS = "#B4BDC2"
# Always drawn as crosses.
LEFT_OUT = "#B00020"
# The earlier of two dates. The later one is ink.
EARLIER = "#999933"
# A quadrat's leaning. Neither is the colour of a subplot, beside which they are shown.
CLUSTERED, REGULAR = FOUND, "#44AA99"

# These never share a screen with species, classes or subplots.
INSIDE, OUTSIDE = PALETTE[1], PALETTE[0]
THEORY = FIELD_PLOTS = PALETTE[0]
# Drawn as crosses, on a map where nothing can be brushed.
EXTRAPOLATED = BRUSHED

# The classes of a map that lies under the plants. They are pale, so that dots in ink show on them.
GROUND = (
    "#77AADD", "#EEDD88", "#44BB99", "#EE8866", "#99DDFF", "#FFAABB",
    "#BBCC33", "#C2A5CF", "#AAAA00", "#CCEEDD", "#D9B38C", "#BBCCEE",
)  # fmt: skip
OTHER_GROUND = "#DDDDDD"

# For a species that must be told apart though it is not among the commonest.
_SPARE = (FOUND, REGULAR, EARLIER, BRUSHED, "#661100", "#6699CC", "#AA4499", "#000000")


def species_colours(commonest: Sequence[Any], further: Sequence[Any] = ()) -> dict[Any, str]:
    """The palette for the commonest, and other colours for up to eight further ones, in their order."""
    rare = [name for name in dict.fromkeys(further) if name not in commonest]
    return dict(zip(commonest, PALETTE, strict=False)) | dict(zip(rare, _SPARE, strict=False))
