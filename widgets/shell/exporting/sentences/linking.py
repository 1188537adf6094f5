"""What the methods say of linking censuses."""

from collections.abc import Iterator

from .....core.base.notes import with_code
from .....core.base.words import count
from .....core.points.censuses.columns import FATE, FATES, PROBLEM
from .....core.points.censuses.linking.problems import KINDS, census_problems
from ...jobs.recipe import Call
from .wording import Writer, nothing

_HOW = (
    *("linked_by", "stems_as_trees", "census_interval", "positions_converted", "census_shifted"),
    *("windows_differ", "ground_differs", "size_units_differ", "species_renamed"),
)


def _link_censuses(call: Call) -> Iterator[str]:
    linked = call.result
    survived, died, recruited = (int((linked.mark(FATE) == fate).sum()) for fate in FATES)
    yield (
        f"two censuses were linked: before any filter, {count(survived, 'plant')} survived, {died:,} died and "
        f"{recruited:,} {'was' if recruited == 1 else 'were'} recruited"
    )
    for note in with_code(linked.given_notes, *_HOW):
        # What follows the first sentence is mostly advice.
        said = note if note.code == "size_units_differ" else note.partition(". ")[0]
        yield said[0].lower() + said[1:].removesuffix(".")
    for code, number in census_problems(linked)[PROBLEM].value_counts(sort=False).items():
        done = KINDS[code].treatment.partition(". ")[0]
        yield f"{KINDS[code].meaning.lower()}: {count(number, 'plant')} ({done[0].lower()}{done[1:]})"


WRITERS: dict[str, Writer] = {"link_censuses": _link_censuses, "census_problems": nothing}
