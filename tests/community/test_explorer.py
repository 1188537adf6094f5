"""The community explorer on tables without positions, and with too few permutations for their species."""

from contextlib import closing

import numpy as np
import pandas as pd
from vegpattern import core, widgets

COVER = pd.DataFrame(np.random.default_rng(1).gamma(20, 1, (24, 60))).add_prefix("sp")
SOILS = pd.DataFrame({"soil": ["poor"] * 12 + ["rich"] * 12})


def test_cover_without_positions_fills_every_panel_that_is_shown():
    community = core.Community(COVER.assign(fussy=np.repeat([5, 0], 12)), SOILS)
    with closing(widgets.CommunityExplorer(community, nsim=19)) as explorer:
        results, panels = explorer.results, explorer._assembly.panels
        shown = [name for name, panel in panels.items() if panel.card.layout.display != "none"]
        assert shown == [name for name, result in results.items() if result is not None]
        assert shown == ["partition", "species", "map", "plane"]
        assert not any(panel.runner.problem for panel in panels.values())
        # 999 permutations could not let the one species pass.
        assert results["species"].parameters["nsim"] == 1999
        assert results["species"].by_species.p_classes_adjusted.iloc[-1] <= 0.05
        assert explorer.script("species").count("partition_diversity") == 1
        explorer.state.classes = None
        explorer.wait()
        assert panels["species"].view.listing["found in"].tolist() == [24] * 60 + [12]
