"""What to call a step of the history, after "Undo" or "Redo"."""

from ....core.base.words import count
from ..state import Values, same


def step_words(before: Values, after: Values) -> str:
    if not same(before["mends"], after["mends"]):
        is_added = len(after["mends"]) > len(before["mends"])
        return after["mends"][-1].words if is_added else "dropping a change to the plot"
    if not same(before.get("points"), after.get("points")):
        return "the change to the plants"
    if not same(before.get("maps"), after.get("maps")):
        return "the change to the maps"
    old, new = before.get("cut"), after.get("cut")
    if new is not None and new != old:
        return "the cut" if old is None else "the change to the cut"
    if old is not None and new is None and same(before["drawn"], after["drawn"]):
        return "removing the cut"
    contours = dict.fromkeys(old.names) if old is not None and new is None else {}
    return _subplot_words(contours | before["drawn"], after["drawn"])


def _subplot_words(before: Values, after: Values) -> str:
    added, gone = [name for name in after if name not in before], [name for name in before if name not in after]
    if len(added) == len(gone) == 1 and (before[gone[0]] is None or before[gone[0]] is after[added[0]]):
        return f"renaming {_named(gone)}"
    if added:
        return "replacing the subplots" if gone else f"adding {_named(added)}"
    if gone:
        return f"deleting {_named(gone)}"
    edited = [name for name in after if after[name] is not before[name]]
    return f"editing {_named(edited)}" if edited else "the change to the subplots"


def _named(names: list[str]) -> str:
    return " and ".join(f"“{name}”" for name in names) if len(names) < 3 else count(len(names), "subplot")
