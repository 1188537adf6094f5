"""One study for all the views of an explorer."""

from dataclasses import replace
from typing import Any

from .... import core
from ....core.base import checks
from ....core.io.study import SUFFIX
from ..maps import PREFIX, maps_in
from ..state import Source
from .assembly import Assembly
from .views import Views

GIVEN = "Your data"


def study_of(views: Views) -> core.Study:
    """Its ``settings`` are those of the explorer's own view, unless that cannot take the data."""
    with views.stage.acting():
        main = views.visit(views.home.kind) if views.home.kind in views.offered() else views.shown
        studies = {view.kind: view.study() for view in views.visited()}
        extras = {name: extra for study in studies.values() for name, extra in study.extras.items()}
        others = {kind: study.settings for kind, study in studies.items() if kind != main.kind}
        return replace(studies[main.kind], extras=extras, views=others, tab=views.shown.kind)


def is_for(views: Views, study: core.Study) -> bool:
    """Whether it was saved by one of these views, so that its settings mean something here."""
    return study.explorer in views.blueprints and views.blueprints[study.explorer].takes(study.data)


def open_in_its_views(views: Views, source: Source, study: core.Study, file_name: str) -> list[Assembly]:
    """Each view takes its settings at once, so that a damaged study is refused whole. Its own view comes first."""
    suited = [kind for kind, blueprint in views.blueprints.items() if blueprint.takes(study.data)]
    checks.option("Its tab", study.tab or study.explorer, suited)
    opened = []
    for kind in dict.fromkeys([study.explorer, *study.views]):
        view = views.made(checks.option("Each of its views", kind, suited))
        settings = study.settings if kind == study.explorer else study.views[kind]
        own = replace(study, settings=settings | view.state.checked(settings))
        if view.session.is_hidden:
            view.wipe()
        with view.session.restoring():
            # A setting that the study lacks must not keep the value that it happens to have.
            view.state.choose(view.blueprint.new_state().settings())
            view.session.set_source(source)
            _restore(view, own, file_name)
        opened.append(view)
    return opened


def restore_subplots(view: Assembly, study: core.Study) -> None:
    """And the maps, which belong to the plot as they do."""
    _restore(view, core.Study(None, study.subplots, {"origins": study.settings.get("origins", {})}), "")
    view.state.maps = {
        key.removeprefix(PREFIX): given_extra(key, image) for key, image in maps_in(study).items()
    } or None


def extra_source(name: str, content: Any, file_name: str = GIVEN + SUFFIX) -> Source:
    """Further data, which a script finds in the study."""
    return Source(content, name, f"{study_code(file_name)}.extras[{name!r}]")


def given_extra(name: str, content: Any) -> Source:
    """Further data from Python."""
    return replace(extra_source(name, content), comment="Save the study first.")


def study_code(file_name: str) -> str:
    return f"core.read_study({file_name!r})"


def is_from_a_study(source: Source) -> bool:
    """Data from Python are read from a study in scripts too, but with a comment that says to save one."""
    return source.expression.startswith("core.read_study(") and not source.comment


def _restore(view: Assembly, study: core.Study, file_name: str) -> None:
    session, state = view.session, view.state
    settings = {name: study.settings[name] for name in state.in_order(study.settings)}
    session.choices.chosen |= {name for name, value in settings.items() if value != getattr(state, name)}
    with session.restoring():
        state.drawn = dict(study.subplots)
        if maps := maps_in(study):
            state.maps = {key.removeprefix(PREFIX): extra_source(key, image, file_name) for key, image in maps.items()}
        for name in set(study.extras) & set(state.trait_names(extra=True)):
            setattr(state, name, extra_source(name, study.extras[name], file_name))
        for part in view.parts:
            part.restore(study)
        # Whatever follows from the subplots and extras comes first, so that it cannot undo a saved setting.
        session.settle()
        session.restore(settings)
