from types import SimpleNamespace

import pytest
from vegpattern.widgets.community.explorer import BLUEPRINT as COMMUNITY
from vegpattern.widgets.shell.whole.routing import reading_view
from vegpattern.widgets.workbench.workbench import BLUEPRINT as WORKBENCH


@pytest.mark.parametrize("shown", [WORKBENCH, COMMUNITY], ids=["workbench", "community"])
@pytest.mark.parametrize(
    ("text", "expected"),
    [("species,1,2\nPoa annua,+,2\nAbies alba,3,.\n", COMMUNITY), ("x,y,species\n1,2,oak\n3,1,ash\n", WORKBENCH)],
    ids=["releves", "stems"],
)
def test_a_dropped_table_reaches_the_view_that_reads_it(tmp_path, shown, text, expected):
    (tmp_path / "a.csv").write_text(text)
    views = SimpleNamespace(
        shown=SimpleNamespace(blueprint=shown),
        home=SimpleNamespace(blueprint=WORKBENCH),
        blueprints={one.kind: one for one in (WORKBENCH, COMMUNITY)},
    )
    assert reading_view(views, [tmp_path / "a.csv"]) is expected
