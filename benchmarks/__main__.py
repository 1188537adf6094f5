"""python run.py benchmark [GROUP ...]"""

import sys

from . import browser, kernels, peers, scale
from .agreement.run import agreement
from .clusters import clusters
from .errors.material.run import material
from .errors.run import errors
from .intensity import intensity
from .measure import MissingToolError
from .quadrat_power import quadrat_power
from .torus import torus

GROUPS = {
    "spatstat": peers.spatstat,
    "clusters": clusters,
    "intensity": intensity,
    "torus": torus,
    "vegan": peers.vegan,
    "r": agreement,
    "pairs": kernels.pairs,
    "methods": kernels.methods,
    "growth": scale.growth,
    "large": scale.large,
    "sliders": browser.sliders,
    "start": browser.start,
    "class": browser.classroom,
    "errors": errors,
    "material": material,
    "quadrats": quadrat_power,
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(GROUPS):
        sys.exit(f"There is no group {unknown.pop()!r}. Choose from: {', '.join(GROUPS)}.")
    for name in sys.argv[1:] or GROUPS:
        print(f"\n{name}", flush=True)
        try:
            for line in GROUPS[name]():
                print(f"  {line}", flush=True)
        except MissingToolError as error:
            print(f"  Skipped: {error}")
