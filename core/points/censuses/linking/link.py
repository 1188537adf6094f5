"""Two censuses as one pattern of fates."""

from collections.abc import Sequence
from typing import Any

from ....base import checks
from ....base.errors import InputError
from ....base.notes import with_code, without_code
from ....io.censuses.reading import two_censuses
from ....io.censuses.unknown_codes import with_codes_explained
from ....io.warning import warn_of_doubts
from ....types.pattern import PointPattern
from ..columns import BOTH_DATES
from .linker import Linker


def link_censuses(
    before: Any,
    after: Any = None,
    *,
    by: str | Sequence[str] | None = None,
    censuses: Sequence[Any] | None = None,
    tolerance: float | None = None,
    size: str | None = None,
    date: str | None = None,
    **reading: Any,
) -> PointPattern:
    """Find each plant of one census in the next, and say whether it survived, died or was recruited.

    The dead may be coded or simply absent. Rows that share a tree's tag are its stems, and the tree lives while any of
    them does, or is coded as gone from a living tree (ForestGEO's G). A plant that was missed (M), has no position, or
    stands on ground that only one census covered has no fate, and is left out. The ``notes`` count those and whatever
    else is odd, each doubt is also a warning, and :func:`census_problems` lists the plants.

    Parameters
    ----------
    before, after : PointPattern, path or pandas.DataFrame
        The earlier and the later census. Without ``after``, ``before`` holds both, stacked or side by side. One of
        two files may have tags and no positions. Dates that show the wrong order are an error.
    by : str or list of str, optional
        The column of tags; several that name a plant together, such as ``["quadrat", "tag"]``; or "position". By
        default the tags under which plants stay in place, or else the position. A column of stems gives stems' fates.
    censuses : pair of values, optional
        Which two to take, such as ``(2010, 2015)``. With ``after``, one from each, and None for a file that has one.
    tolerance : float, optional
        The greatest distance between two positions of a plant that is linked by position. By default 4 times the
        typical distance, and at least 3% of the plants' mean spacing.
    size : str, optional
        The mark that holds the size. By default the diameter, or else another that is named as a size.
    date : str, optional
        The mark that holds the dates or years. By default one that is named so.
    **reading
        For files and tables, arguments of :func:`read_points` such as ``window``, ``plot`` or ``status``.

    Returns
    -------
    PointPattern
        The plants of both dates, on the ground that both cover. Its marks are ``fate`` ("survived", "died" or
        "recruited"); ``size_before`` and ``size_after``; ``years`` between the plant's two visits, where there are
        dates; ``problem``, a code or ""; and those of the first census, or for a recruit of the second.

    Examples
    --------
    >>> before = pd.DataFrame({"tag": [1, 2, 3], "x": [1, 4, 8], "y": [2, 6, 3], "dbh": [12, 30, 21]})
    >>> after = pd.DataFrame({"tag": [1, 3, 4], "x": [1, 8, 5], "y": [2, 3, 9], "dbh": [14, 22, 10]})
    >>> core.link_censuses(before, after, window=(0, 0, 10, 10)).marks[["tag", "fate", "size_before", "size_after"]]
       tag       fate  size_before  size_after
    0    1   survived         12.0        14.0
    1    2       died         30.0         NaN
    2    3   survived         21.0        22.0
    3    4  recruited          NaN        10.0
    """
    for name, source in {"before": before, "after": after}.items():
        if isinstance(source, PointPattern) and with_code(source.given_notes, BOTH_DATES):
            raise InputError(f"{name} holds two censuses that are linked already. Give the censuses themselves.")
    tolerance = None if tolerance is None else checks.positive("tolerance", tolerance)
    first, second = with_codes_explained(*two_censuses(before, after, censuses, reading))
    linked = Linker(first, second, by, size, date).linked(tolerance)
    warn_of_doubts(without_code(linked.given_notes, BOTH_DATES))
    return linked
