"""Every panel of the explorers speaks plainly, explains itself, keys what it draws, and forgets old data."""

import pickle
import re
from contextlib import closing
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import shapely
from moves import move
from vegpattern import core, data, notebooks, widgets
from vegpattern.core.charts import INK, PALETTE, Curve, Labels, Outlines, Points, Raster, meanings
from vegpattern.widgets.shell.arguments import page_words
from vegpattern.widgets.shell.exporting import figures

PYTHON = re.compile(r"\w=\S|\b[a-z]+_[a-z_]+\b|\bcore\.\w|\b(None|True|False|nan|nsim|stoyan|csr)\b")
PLOT = core.Window.rectangle(0, 0, 60, 60)


def stand(species="abcdefghijkl", seed=1):
    rng = np.random.default_rng(seed)
    shares = 1 / np.arange(1, len(species) + 1)
    marks = {"species": rng.choice(list(species), 300, p=shares / shares.sum()), "dbh": rng.uniform(5, 50, 300)}
    return core.PointPattern(rng.uniform(0, 60, (300, 2)), PLOT, marks, unit="m")


def waves(side=96, pixel=1.0):
    noise = np.random.default_rng(1).normal(size=(side, side))
    return core.Image(noise + np.sin(np.arange(side) * 0.8), pixel, unit="m")


def discs():
    centres = np.indices((4, 4)).reshape(2, -1).T * 14 + 8
    return core.PolygonPattern(list(shapely.buffer(shapely.points(centres), 2, quad_segs=2)), PLOT, unit="m")


def texture():
    rng = np.random.default_rng(1)
    plots = {"x": rng.uniform(20, 76, 12), "y": rng.uniform(20, 76, 12), "stems": rng.uniform(1, 9, 12)}
    return widgets.TextureExplorer(waves(), second=core.Image(waves().values.T, 1.0, unit="m"), plots=plots)


def workbench(**settings):
    bench = widgets.Workbench(stand(), nsim=19, species="a", quadrat_size=20.0, **settings)
    bench.state.threshold = bench.results["density"].suggested_threshold
    return bench


EXPLORERS = {
    "workbench": workbench,
    "styled workbench": lambda: workbench(colour_by_species=True, size_by_mark=True, overlay=True),
    "species": lambda: widgets.SpeciesExplorer(stand(), nsim=19),
    "clusters": lambda: widgets.ClusterExplorer("redwood", nsim=19),
    "structure": lambda: widgets.StructureExplorer(stand(), nsim=19),
    "habitat": lambda: widgets.HabitatExplorer(stand(), covariates={"light": waves(60)}, nsim=19),
    "censuses": lambda: widgets.CensusExplorer(nsim=19),
    "gaps": lambda: widgets.GapExplorer(discs(), nsim=19),
    "spectrum": lambda: widgets.SpectrumExplorer(waves()),
    "texture": texture,
    "model": lambda: widgets.ModelExplorer(size=64, time=20.0),
    "community": lambda: widgets.CommunityExplorer(core.simulate_community(5, 4, species=8, seed=1), nsim=19),
    "sandbox": lambda: widgets.Sandbox(process="clustered", nsim=19),
    "lens": lambda: widgets.EdgeLens(stand(), nsim=19),
    "quiz": lambda: widgets.Quiz(answers=("random",), nsim=19),
}
# Each changes what the panels say or draw, and is tried on every tab.
CHOICES = {
    "workbench": ["spectrum_view", "quadrat_view", "null", "subplot_null", "surface", "statistic"],
    "species": ["colouring", "information_view", "information_null", "null", "statistic"],
    "structure": ["index"],
    "habitat": ["model_view"],
    "spectrum": ["view"],
    "texture": ["layer", "detail"],
    "community": ["partition_view", "species_view", "plane_view", "curve", "after"],
    "lens": ["shape"],
}


def screens(explorer, names):
    """Comes to rest on each screen in turn."""
    controls = explorer._session.controls.by_name
    for _, tab in controls["tab"].widget.options if "tab" in controls else [(None, None)]:
        if tab:
            explorer.state.tab = tab
        yield explorer.wait()
        for name in names:
            for _, option in controls[name].widget.options:
                move(controls[name].widget, option)
                yield explorer.wait()


def panels(explorer):
    return list(explorer._assembly.panels.values())


def texts(explorer):
    for control in explorer._session.controls.by_name.values():
        widget = control.widget
        yield from (widget.description or "", widget.tooltip or "", *getattr(widget, "labels", ()))
        yield from (text for account in getattr(widget, "accounts", {}).values() for text in account)
    for panel in panels(explorer):
        view = panel.view
        yield from (panel.shown_title, panel.guide, panel.runner.problem, *view.notes, *panel.caveats.doubts)
        yield from (line if isinstance(line, str) else f"{line.name}: {line.text}" for line in view.caption)
        if view.listing is not None:
            yield from map(
                str, [*view.listing.columns, *view.listing.select_dtypes(exclude=["number", "bool"]).stack()]
            )
        for chart in panel.shown_charts(live=True):
            yield from (chart.title, chart.x_label, chart.y_label, *chart.x_names)
            yield from (layer.label for layer in chart.layers if not isinstance(layer, Labels))


def unkeyed(chart):
    """Text, a grey photograph, the plot's outline, rims of ink, and dots on something that has a key need none."""
    drawn = [layer for layer in chart.layers if not isinstance(layer, Labels)]
    keyed = [x_of(layer) for layer in drawn if layer.label and not isinstance(layer, Raster)]
    lettered = [layer.x for layer in chart.layers if isinstance(layer, Labels)]
    keys = {layer.colour for layer in drawn if isinstance(layer, Points) and not len(layer.x)}
    for layer in drawn:
        if isinstance(layer, Raster):
            # A map of classes has an empty, filled outline as the key to each.
            has_keys = any(isinstance(key, Outlines) and key.label and key.colour in layer.colours for key in drawn)
            is_plain = layer.colours == "gray" or has_keys
        elif isinstance(layer, Points):
            is_plain = any(np.isin(layer.x, x).all() for x in [*keyed, *lettered]) or {*np.ravel(layer.colour)} <= keys
        elif isinstance(layer, Curve):
            # One key without points may stand for dashes in several colours.
            is_plain = layer.dashed and any(isinstance(key, Curve) and key.dashed and not len(key.x) for key in drawn)
        else:
            is_plain = isinstance(layer, Outlines) and layer.colour == INK and not layer.fill
        if not layer.label and not is_plain:
            yield type(layer).__name__


def x_of(layer):
    return shapely.get_coordinates(list(layer.shapes))[:, 0] if isinstance(layer, Outlines) else layer.x


@pytest.mark.parametrize("case", EXPLORERS)
def test_every_screen_is_plain_explained_and_keyed(case):
    explorer, lessons = EXPLORERS[case](), Path(notebooks.__file__).parent
    for _ in screens(explorer, CHOICES.get(case, [])):
        assert [text for text in texts(explorer) if PYTHON.search(text)] == []
        for panel in panels(explorer):
            assert panel.runner.problem == "", panel.name
            for paragraph in panel.guide.split("\n\n"):
                assert 2 <= len(re.findall(r"\.(?: |$)", paragraph)) <= 4, panel.name
            assert (lessons / f"{panel.lesson}.ipynb").is_file(), panel.name
            assert [kind for chart in panel.shown_charts(live=True) for kind in unkeyed(chart)] == [], panel.name
    explorer.close()


@pytest.mark.parametrize(
    ("call", "argument", "start"),
    [
        (lambda: core.local_density(stand(), radius=0), "radius", "The radius is 0"),
        (lambda: core.envelope(stand(), nsim=-1), "nsim", "The number of simulations is -1"),
        (lambda: core.foto(waves(), 500), "block", "The side of a window is 500"),
        (lambda: core.polygon_pcf(discs(), stoyan=0), "stoyan", "The smoothing is 0"),
        (lambda: core.Image(np.eye(3), 0), "pixel_size", "“Pixel size” is 0"),
        (lambda: core.envelope(stand(), null="independence"), "Give species", "Independence is between"),
    ],
)
def test_an_error_names_the_argument_to_a_script_and_not_to_a_page(call, argument, start):
    with pytest.raises(core.InputError) as raised:
        call()
    # A cluster's worker hands its errors over by pickling them.
    error = pickle.loads(pickle.dumps(raised.value))
    assert argument in str(error) and page_words(error).startswith(start) and not PYTHON.search(page_words(error))


def drawn_colours(panel):
    layers = panel.view.charts[0].layers
    return {layer.label: layer.colour for layer in layers if len(layer.label) == 1}


def test_a_species_keeps_its_colour_and_shares_it_with_none():
    explorer, seen = widgets.SpeciesExplorer(stand(), nsim=0), set()
    explorer.state.drawn = {"west": core.Window.rectangle(0, 0, 25, 60)}
    for settings in ({}, {"colouring": "pair", "first": "c", "second": "l"}, {"focus": "west"}):
        explorer.state.choose(settings)
        explorer.wait()
        shown = {
            item for name in ("map", "contributions") for item in drawn_colours(explorer._assembly.panels[name]).items()
        }
        assert len({name for name, _ in shown}) == len({colour for _, colour in shown}) == len(shown)
        seen |= {(name, colour) for name, colour in shown if colour in PALETTE}
    assert len(dict(seen)) == len(seen) == len(PALETTE)
    explorer.close()


def test_no_mark_has_the_colour_of_a_species_class_or_subplot():
    marks = [meanings.CHOSEN, meanings.BRUSHED, meanings.FOUND, meanings.NEUTRAL, meanings.OTHERS, meanings.REGULAR]
    assert len({*marks, *PALETTE}) == len(marks) + len(PALETTE)


def test_no_bar_of_the_partition_is_cut_off():
    result = core.partition_diversity(data.load("bci"), "Habitat", nsim=0)
    chart, table = result.chart("partition"), result.table
    *bars, rest = chart.layers
    assert max(shapely.total_bounds(layer.shapes)[3] for layer in bars) < chart.limits()[3]
    assert rest.texts == [f"rest {share:.1%}" for share in table.within_plots / table.total]


@pytest.mark.parametrize("window", [PLOT, core.Window.circle(30, 30, 30)])
def test_the_density_is_painted_up_to_the_edge_and_no_further(window):
    raster = core.local_density(stand().within(window), radius=10, spacing=14).chart("map").layers[0]
    left, _, right, _ = raster.bounds
    pixel = (right - left) / raster.values.shape[1]
    assert np.isfinite(raster.values).sum() * pixel**2 == pytest.approx(window.area, rel=0.01)


def controls_of(explorer):
    traits = ("description", "labels", "low", "high", "step")
    by_name = explorer._session.controls.by_name
    return {name: [getattr(control.widget, trait, None) for trait in traits] for name, control in by_name.items()}


@pytest.mark.parametrize(
    ("kind", "first", "second", "changes"),
    [
        (
            widgets.GapExplorer,
            lambda: waves(32),
            discs,
            {"height": -0.5, "min_area": 3.0, "crossing": "drop", "reach": 3.0},
        ),
        (
            widgets.SpectrumExplorer,
            waves,
            lambda: waves(64, 0.1),
            {"box": (0.0, 0.0, 40.0, 40.0), "wavelengths": (4.0, 9.0), "template_window": 50.0},
        ),
        (
            widgets.TextureExplorer,
            waves,
            lambda: waves(64, 0.1),
            {
                "window": 16.0,
                "selected": (5.0, 5.0),
                "brush": (0.0, 0.0, 1.0, 1.0),
                "split": "imported",
                "shown_image": "second",
                "variable": "stems",
            },
        ),
        (widgets.EdgeLens, stand, lambda: data.load("swedishpines"), {"centre": (40.0, 40.0), "radius": 25.0}),
        (
            widgets.SpeciesExplorer,
            stand,
            lambda: stand("bax", 2),
            {
                "first": "c",
                "second": "a",
                "statistic": "sizes",
                "cell": 9.0,
                "smoothing": 9.0,
                "pair_reach": 7.0,
                "place": (3.0, 3.0),
            },
        ),
        (
            widgets.CommunityExplorer,
            lambda: core.simulate_community(5, 4, species=8, seed=1),
            stand,
            {"plot": 7, "distances": (0.0, 900.0), "environment": "habitat"},
        ),
    ],
)
def test_nothing_of_the_old_data_is_left(kind, first, second, changes):
    used, new = kind(first(), nsim=0, **changes), kind(second(), nsim=0)
    used.load(second())
    assert used.state.settings() == new.state.settings()
    assert controls_of(used) == controls_of(new)
    used.close()
    new.close()


def test_the_advice_of_data_that_were_read_in_python_names_controls(tmp_path):
    rows = pd.DataFrame(np.random.default_rng(1).uniform(0, 50, (60, 2)), columns=["x", "y"])
    rows.assign(status=["alive", "alive", "dead"] * 20).to_csv(tmp_path / "stems.csv", index=False)
    with pytest.warns(UserWarning, match="keep_dead=False"):
        pattern = core.read_points(tmp_path / "stems.csv")
    with closing(widgets.Workbench(pattern, nsim=19)) as bench:
        bench.wait()
        panel = bench._assembly.panels["L"]
        for said in (panel.card.caption.value, str(panel.card.notice.doubts), figures.caption(panel.menu.shot())):
            assert "keep_dead" not in said
        assert "open the file here and untick “Keep the dead”" in said
