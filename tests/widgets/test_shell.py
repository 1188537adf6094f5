"""An explorer is a list of parts: its settings, controls, layout and results all come from that list."""

import inspect
import itertools
from dataclasses import replace

import pytest
from helpers import assert_same, run_script
from moves import control, move
from vegpattern import core, data, widgets
from vegpattern.widgets.shell.cards import layout
from vegpattern.widgets.shell.describing import describe
from vegpattern.widgets.shell.jobs.task import view_of
from vegpattern.widgets.shell.panel import Panel
from vegpattern.widgets.shell.state import State, setting
from vegpattern.widgets.workbench.plants import plants
from vegpattern.widgets.workbench.workbench import BLUEPRINT


class Ripley(Panel):
    name, title = "ripley", "One more"

    class Settings(State):
        last_radius = setting(2.0)

    def job(self, task):
        return view_of(task.call("curve", core.ripley, plants(task), [1.0, task.state.last_radius]))

    def controls(self):
        return [self.make.slider("last_radius", "Last radius", 1.5, 3)]


def test_a_new_panel_is_one_class_and_a_line_in_the_list():
    class Longer(widgets.Workbench):
        _blueprint = replace(BLUEPRINT, parts=[*BLUEPRINT.parts, Ripley])

    bench = Longer("swedishpines", nsim=19, last_radius=2.5)
    move(control(bench, "last_radius"), 3.0)
    assert_same(bench.results["ripley"], core.ripley(data.load("swedishpines"), [1, 3]))
    assert_same(run_script(bench.script("ripley")), bench.results["ripley"])
    assert bench.study().settings["last_radius"] == 3
    bench.close()


def test_two_parts_cannot_share_a_name():
    class Clash(Panel):
        name, title = "clash", "Clash"

        class Settings(State):
            radius = setting(1.0)

    with pytest.raises(TypeError, match="setting named 'radius'"):
        replace(BLUEPRINT, parts=[*BLUEPRINT.parts, Clash])
    with pytest.raises(TypeError, match="panel named 'ripley'"):
        replace(BLUEPRINT, parts=[Ripley, Ripley])


@pytest.mark.parametrize("number", range(1, 10))
def test_any_number_of_panels_is_laid_out(number):
    leads = [(), (layout.MAP,), (layout.MAP, layout.STRIP), (layout.STRIP,), (layout.MAP, layout.PICTURE)]
    for lead in (lead for lead in leads if len(lead) <= number):
        for rest in itertools.product([layout.PLAIN, layout.WIDE], repeat=number - len(lead)):
            shapes = [*lead, *rest]
            plan = layout.plan(shapes)
            assert [*plan.column, *itertools.chain(*plan.rows, *plan.further)] == list(range(number))
            assert len(plan.rows) <= 2 and all(plan.rows + plan.further)
            assert all(sum(shapes[k].width for k in row) <= (2 if plan.column else 4) for row in plan.rows)
            assert all(sum(shapes[k].width for k in row) <= 4 for row in plan.further)


def test_the_first_screen_is_filled_before_anything_scrolls():
    assert layout.plan([layout.PLAIN] * 4) == layout.Plan([], [[0, 1], [2, 3]], [])
    assert layout.plan([layout.PLAIN] * 9) == layout.Plan([], [[0, 1, 2, 3], [4, 5, 6, 7]], [[8]])
    assert layout.plan([layout.PLAIN, layout.MAP, layout.PLAIN]) == layout.Plan([1], [[0], [2]], [])


@pytest.mark.parametrize(
    ("kind", "argument", "example"),
    [
        (widgets.Workbench, "pattern", "swedishpines"),
        (widgets.GapExplorer, "source", "gaps_random"),
        (widgets.SpectrumExplorer, "image", "osbs"),
    ],
)
def test_the_first_argument_keeps_its_name(kind, argument, example):
    assert next(iter(inspect.signature(kind).parameters)) == argument
    explorer = kind(**{argument: example}, nsim=19)
    explorer.close()
    assert explorer.state.source.title == example
    with pytest.raises(TypeError, match=argument):
        kind(example, **{argument: example})


def test_an_unknown_setting_lists_the_known_ones():
    with pytest.raises(core.InputError, match="strength"):
        widgets.Sandbox(strenght=3)


@pytest.mark.parametrize(
    ("example", "words"),
    [
        ("longleaf", "584 points on 40,000 m²"),
        ("bci", "50 plots, 225 species, 21,457 individuals"),
        ("canopy", "800 × 600 pixels of 1 m"),
        ("canopy_plots", "15 rows"),
    ],
)
def test_data_is_described(example, words):
    assert describe(data.load(example)) == words
