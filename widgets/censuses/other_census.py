"""The controls that bring in a second census, and say how it is linked."""

from typing import Any

import traitlets

from ... import core, data
from ...core.base import checks
from ...core.base.words import length, round_number
from ...core.io.censuses.census import census_of
from ...core.io.censuses.measures import is_dated_earlier
from ...core.points.censuses.columns import POSITION, is_linked
from ...core.points.censuses.linking.tags import likely_tags
from ..shell import markup
from ..shell.inputs.controls import heading
from ..shell.loading import upload_button
from ..shell.part import Part
from ..shell.state import Source, State, extra, setting
from ..shell.stems import OneOfSeveral, PointReader
from ..shell.tab_controls import TabControls
from ..shell.whole.sources import example_source
from .pairing import EARLIER, LATER, ORDERS, linked
from .tabs import LINKS

UPLOAD, AUTOMATIC = "Other census…", "automatic"
SECOND_OF = {"census_first": "census_second", "census_second": "census_first"}
# In mean spacings of the plants.
TOLERANCES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2)


class OtherCensus(Part):
    """``years`` is 0 where the plants' own dates are to be used. ``from_file`` names a census of the open file."""

    class Settings(State):
        later = extra()
        other_is = setting(LATER, check=lambda name, order: checks.option(name, order, ORDERS))
        years = setting(0.0, check=checks.non_negative)
        from_file = traitlets.Unicode("")

    def controls(self) -> list[Any]:
        self._name, self._read_from_file = markup.label(""), ""
        about_years = "The time between the censuses. With 0, each plant's own dates are used"
        return [
            heading("Second census"),
            upload_button(self.session, UPLOAD, "An earlier or later census of this plot", PointReader, self._uploaded),
            self._name,
            self.make.dropdown("from_file", "In this file", hint="Another census of the open file"),
            self.make.dropdown("other_is", "It is the", {f"{order} one": order for order in ORDERS}),
            self.make.slider("years", "Years (0: by dates)", 0, 50, 0.1, hint=about_years),
        ]

    def for_a_first_look(self) -> dict[str, Any]:
        both = linked(self.session.now())
        return {} if both is None else {"pattern": both, "years": self.state.years or None}

    def adapt(self, pattern: core.PointPattern, fresh: bool) -> None:
        state, source = self.state, self.state.source
        held = source.others if isinstance(source, OneOfSeveral) else ()
        if fresh:
            state.years, state.other_is = 0.0, LATER
            self._read_from_file = state.from_file = ""
        if fresh and source.example in SECOND_OF:
            self.take(example_source(SECOND_OF[source.example]))
        elif held and (state.from_file or state.later is None):
            # The file may have been read another way, and both censuses must be read alike.
            self._take_from_file(state.from_file if state.from_file in held else source.neighbour)
        elif state.from_file:
            state.later, self._read_from_file, state.from_file = None, "", ""
        self.make["from_file"].offer({"none": ""} | {f"census {label}": label for label in held})
        self.make.show_only(from_file=held)

    def follow(self, changed: set[str]) -> None:
        state = self.state
        if "from_file" in changed and state.from_file != self._read_from_file:
            if state.from_file:
                self._take_from_file(state.from_file)
            else:
                state.later, self._read_from_file = None, ""
        if changed & {"later", "source"}:
            self._name.value = markup.text(self._title(), "vp-hint")
            self.make.show_only(other_is=state.later, years=state.later or is_linked(state.source.data))

    def take(self, other: Source) -> None:
        """Its dates say whether it is the earlier one."""
        is_earlier = is_dated_earlier(census_of(other.data), census_of(self.state.source.data))
        self._read_from_file = self.state.from_file = ""
        self.state.later, self.state.other_is = other, EARLIER if is_earlier else LATER

    def _uploaded(self, other: Source, is_first_reading: bool) -> None:
        """The years that led to another census do not hold for this one."""
        order = self.state.other_is
        if is_first_reading and self.state.later is not None:
            self.state.years = 0.0
        is_same = not is_first_reading and self.state.later is not None and other.part == self.state.later.part
        self.take(other)
        if is_same:
            self.state.other_is = order

    def _take_from_file(self, label: str) -> None:
        state, source = self.state, self.state.source
        if self._read_from_file not in ("", label):
            state.years = 0.0
        state.later = source.read(label)
        state.other_is = EARLIER if source.is_after(label) else LATER
        self._read_from_file = state.from_file = label

    def _title(self) -> str:
        later = self.state.later
        if later is None:
            return "These plants are linked already." if is_linked(self.state.source.data) else "None yet."
        if later.example:
            return data.about(later.example).title
        # One from a study or from Python is named only by its trait.
        return "A second census is loaded." if later.title == "later" else later.full_title


class Linking(TabControls):
    tabs = (LINKS,)

    class Settings(State):
        link_by = setting(None, str, tuple)
        tolerance = setting(0.0, check=checks.non_negative)

    def group(self) -> list[Any]:
        about = "The greatest distance between the two positions of a plant that is linked by position"
        return [
            self.make.dropdown("link_by", "Link by", hint="The column of tags, or the position"),
            self.make.dropdown("tolerance", "Tolerance", hint=about),
        ]

    def adapt(self, pattern: core.PointPattern, fresh: bool) -> None:
        self.state.link_by, self.state.tolerance = None, 0.0
        spacing = (pattern.window.area / max(len(pattern), 1)) ** 0.5
        steps = [round_number(share * spacing) for share in TOLERANCES]
        self.make["tolerance"].offer({AUTOMATIC: 0.0} | {length(step, pattern.unit): step for step in steps})

    def follow(self, changed: set[str]) -> None:
        super().follow(changed)
        if changed & {"later", "source"}:
            later = self.state.later
            tags = likely_tags(self.state.source.data.marks, later.data.marks) if later else []
            named = {" + ".join(columns): columns if len(columns) > 1 else columns[0] for columns in tags}
            self.make["link_by"].offer({AUTOMATIC: None} | named | {POSITION: POSITION})
            self.make.show_only(link_by=later, tolerance=later)
