"""Run as a script under a cap on memory: makes absurd calls, and prints a line with the outcome of each.

The name comes before the call, so the last line names the one that ended the process or never returned.
"""

import io
import json
import resource
import sys
import tempfile
import warnings
import zipfile
from functools import partial
from pathlib import Path

import absurd_clusters
import absurd_covariates
import absurd_fates
import absurd_habitat
import absurd_intensity
import absurd_linking
import absurd_structure
import numpy as np
import pandas as pd
import PIL.Image
import shapely
from vegpattern import core
from vegpattern.core import Window

MEMORY = 3_000_000_000
# Among them are the first that overflow a 64-bit index or a square, and the last that are allowed.
EXTREMES = (3e250, 10**400, 1e160, 1e30, 10**19, 10**9, 1e-30, 1e-300, 5e-324, np.inf, np.nan)
FAMILIES = (
    absurd_covariates,
    absurd_habitat,
    absurd_intensity,
    absurd_clusters,
    absurd_linking,
    absurd_fates,
    absurd_structure,
)
SERIES = ("r", "distances", "sizes", "breaks")


def stand(window):
    xy = core.simulate_poisson(window, n=60, seed=1).xy
    return core.PointPattern(xy, window, {"species": list("ab" * 30), "dbh": np.arange(1.0, 61)})


def analyses():
    """Each analysis with ordinary arguments, and the names of the further ones that take a number."""
    square, outline = Window.rectangle(0, 0, 10, 10), Window.circle(5, 5, 6) - Window.rectangle(4, 4, 6, 6)
    canopy, community = core.simulate_canopy(6, 60, 60, seed=1), core.simulate_community(6, 3, species=5, seed=1)
    gaps, few = core.find_gaps(canopy, 30, 3), {"nsim": 2, "seed": 1}
    for plants in (stand(square), stand(outline)):
        for correction in ("isotropic", "translation", "border") if plants.window is square else ("isotropic",):
            yield partial(core.ripley, plants, correction=correction), "r bandwidth"
        yield partial(core.edge_weights, plants.window, plants.window.edges[0, :2] + plants.window.origin), "distances"
        yield partial(core.local_density, plants), "radius spacing"
        yield partial(core.compositional_information, plants, **few), "r nsim rounding"
    plants = stand(square)
    local, quadrats = core.local_density(plants), core.quadrat_test(plants, 2.5, **few)
    yield partial(core.nearest_neighbours, plants), "r"
    yield partial(core.cross_ripley, plants, "a", "b"), "r bandwidth"
    yield partial(core.inhomogeneous_ripley, plants), "r smoothing"
    yield partial(core.smoothed_intensity, plants), "smoothing"
    yield partial(core.envelope, plants, statistic="g", **few), "r nsim bandwidth rounding"
    yield partial(core.envelope, plants, statistic="J", correction="none", **few), "r"
    yield partial(core.envelope, plants, null="local", **few), "r cell rounding"
    yield partial(core.envelope, plants, null="heterogeneous_poisson", **few), "smoothing"
    yield partial(core.envelope, plants, species=("a", "b"), **few), "r rounding"
    yield partial(core.mark_correlation, plants, "dbh", **few), "r bandwidth"
    yield partial(core.subplot_envelopes, plants, **few), "radius spacing threshold r cell"
    yield partial(core.screen_species, plants, **few), "r least most nsim"
    yield partial(core.neighbour_density, plants), "radius"
    yield partial(core.local_mark, plants, "dbh"), "radius spacing"
    yield partial(core.homogeneity_test, local, **few), "nsim rounding"
    yield partial(core.delineate, local), "low high neighbours spacing tolerance min_area"
    yield partial(core.quadrat_test, plants, **few), "size nsim rounding"
    yield partial(core.quadrat_size, plants, **few), "sizes nsim"
    yield partial(core.quadrat_variogram, quadrats, **few), "lags nsim"
    yield partial(core.quadrat_covariate, quadrats, **few), "nsim"
    yield partial(core.spectrum, plants, **few), "nsim rounding"
    yield partial(core.species_combination, plants, plant=0, radius=1), "plant radius"
    yield partial(core.Community.from_pattern, plants), "size"
    yield plants.jittered, "step"
    for family in FAMILIES:
        yield from family.analyses(plants)
    for method in ("polygon", "centroid", "grid"):
        yield partial(core.polygon_pcf, gaps, method=method, **few), "r stoyan nsim" + " cell" * (method == "grid")
    yield partial(core.find_gaps, canopy, height=30), "min_area"
    yield partial(core.gap_sizes, gaps), "min_area rounding"
    yield partial(core.gap_change, gaps, gaps), "years"
    yield partial(core.gap_change, canopy, canopy, height=30), "height min_area"
    yield partial(core.partition_diversity, community, **few), "nsim"
    yield partial(core.dissimilarity_profile, community, **few), "breaks nsim"
    yield partial(core.partition_by_distance, community, **few), "breaks local long_range"
    yield partial(core.multiscale_ordination, community, **few), "breaks axes"
    yield partial(core.foto, canopy, block=20), "block step classes"
    yield partial(core.screen_templates, canopy, block=30), "block step cutoff"
    yield partial(core.mean_spectrum, canopy), "block"
    yield partial(core.texture_change, canopy, canopy), "block"
    yield partial(core.filter_image, canopy), "shortest longest"
    yield partial(core.remove_trend, canopy), "wavenumber"
    yield partial(core.simulate_poisson, square), "n intensity"
    yield partial(core.simulate_inhomogeneous_poisson, square, np.hypot), "n"
    clusters = {"parent_intensity": 0.1, "offspring": 3}
    yield partial(core.simulate_thomas, square, **clusters, sd=1), "parent_intensity offspring sd"
    yield partial(core.simulate_matern_cluster, square, **clusters, radius=1), "parent_intensity offspring radius"
    for simulate in (core.simulate_hard_core, core.simulate_soft_core):
        yield partial(simulate, square, intensity=1, radius=0.5), "intensity radius"
    yield partial(core.simulate_lattice, square, spacing=1), "spacing jitter"
    yield (
        partial(core.simulate_generations, generations=2),
        "generations species founders seedlings dispersal own_range",
    )
    sizes = "columns rows species spacing patch_size patchiness habitat_effect individuals"
    yield partial(core.simulate_community, columns=3, rows=3, species=3), sizes
    yield partial(core.simulate_canopy, crown=6, width=40, height=40), "crown width height pixel_size"
    model = "mu facilitation range_ratio size time cell step noise"
    yield partial(core.simulate_vegetation, mu=1, size=8, time=2), model


def with_extreme_arguments():
    for number, (analysis, names) in enumerate(analyses()):
        for name in names.split():
            for value in EXTREMES:
                given = [0, value] if name == "breaks" else [value] if name in SERIES else value
                title = getattr(analysis, "func", analysis).__name__
                yield f"{title} #{number} {name}={value!s:.12}", partial(analysis, **{name: given})


def in_window(make, *numbers):
    plants = stand(make(*numbers))
    core.ripley(plants)
    core.envelope(plants, statistic="G", nsim=2)
    core.local_density(plants)


def in_extreme_windows():
    for value in EXTREMES:
        yield f"square {value!s:.12}", partial(in_window, Window.rectangle, 0, 0, value, value)
        yield f"belt {value!s:.12}", partial(in_window, Window.rectangle, 0, 0, value, 1)
        yield f"circle {value!s:.12}", partial(in_window, Window.circle, 0, 0, value)
        yield f"far circle {value!s:.12}", partial(in_window, Window.circle, value, 0, 1)
        yield f"triangle {value!s:.12}", partial(in_window, Window.polygon, [(0, 0), (value, 0), (0, value)])


def study_with(folder, name, start, filler, megabytes):
    """A sound study in which one member is replaced. One megabyte is written, and the directory claims the rest."""
    path = folder / "bomb.vegstudy"
    core.Study(stand(Window.rectangle(0, 0, 10, 10))).save(path)
    with zipfile.ZipFile(path) as archive:
        members = {member: archive.read(member) for member in archive.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for member, content in (members | {name: (start or members[name]) + filler * 1_000_000}).items():
            archive.writestr(member, content)
        archive.getinfo(name).file_size += (megabytes - 1) * 1_000_000
    return core.read_study(path)


def array_header(shape):
    header = io.BytesIO()
    np.lib.format.write_array_header_1_0(header, {"descr": "<f8", "fortran_order": False, "shape": shape})
    return header.getvalue()


def study_of_one_array_many_times(folder):
    path = folder / "copies.vegstudy"
    core.Study(pd.DataFrame({"a": np.zeros(2_000_000, np.int8)})).save(path)
    with zipfile.ZipFile(path) as archive:
        description, array = json.loads(archive.read("study.json")), archive.read("arrays/0.npy")
    description["data"]["columns"] *= 5000
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("study.json", json.dumps(description))
        archive.writestr("arrays/0.npy", array)
    return core.read_study(path)


def picture_with(folder, *world):
    PIL.Image.fromarray(np.arange(40_000).reshape(200, 200).astype(np.uint8)).save(folder / "photo.png")
    (folder / "photo.pgw").write_text("\n".join(map(str, (*world, 500_000, 4_000_000))))
    return core.read_image(folder / "photo.png")


def past_the_limits(folder):
    square = Window.rectangle(0, 0, 10, 10)
    plants, canopy = stand(square), core.simulate_canopy(6, 60, 60, seed=1)
    marks = np.random.default_rng(1).uniform(0, 60, (8, 2))
    vast = core.PolygonPattern([shapely.box(1, 1, 2, 2), shapely.box(3, 3, 1e200, 1e200)], square, tidy=False)
    return {
        "a vast radius": lambda: core.ripley(plants, [3e250]),
        "a vast window": lambda: plants.with_window(Window.rectangle(0, 0, 3e250, 3e250)),
        "a vast object": lambda: core.polygon_pcf(vast),
        "nsim": lambda: core.envelope(plants, nsim=10**7),
        "nsim from the level": lambda: core.envelope(plants, level=1 - 1e-12),
        "nsim times radii": lambda: core.envelope(plants, np.linspace(0, 2, 10_000), nsim=10**6),
        "radii": lambda: core.ripley(plants, range(10**12)),
        "n": lambda: core.simulate_poisson(square, n=10**8),
        "n under an intensity": lambda: core.simulate_inhomogeneous_poisson(square, np.hypot, n=10**8),
        "pairs in a hard core": lambda: core.simulate_hard_core(square, 100, 30),
        "pairs in competition": lambda: core.simulate_generations(founders=20_000, own_range=30),
        "smoothing": lambda: core.smoothed_intensity(plants, 1e6),
        "patches": lambda: core.simulate_community(patch_size=60_000),
        "wavenumbers": lambda: core.spectrum(canopy, wavenumbers=range(1, 10**12)),
        "control points far apart": lambda: core.rectify(canopy, np.hstack([marks, 1e9 * marks]), canopy),
        "control points together": lambda: core.rectify(canopy, np.hstack([marks, 0 * marks]), canopy),
        "oblong pixels": lambda: picture_with(folder, 1, 0, 0, -1000),
        "extremely oblong pixels": lambda: picture_with(folder, 1e-9, 0, 0, -1),
        "sheared pixels": lambda: picture_with(folder, 1, 0, 1e7, -1),
        "vast pixels": lambda: picture_with(folder, 1e300, 0, 0, -1),
        "a study with a vast array": lambda: study_with(folder, "arrays/0.npy", array_header((10**8, 2)), b"\0", 1600),
        "a study with a vast header": lambda: study_with(folder, "arrays/0.npy", array_header((10**12, 2)), b"\0", 1),
        "a study with a vast description": lambda: study_with(folder, "study.json", b"", b" ", 900),
        "a study with a vast stranger": lambda: study_with(folder, "other.npy", b"?", b"\0", 3000),
        "a study of one array many times": lambda: study_of_one_array_many_times(folder),
    }.items()


def report(group, calls):
    for name, call in calls:
        print(group, name, sep="\t", end="\t", flush=True)
        try:
            call()
            print("result")
        except core.InputError as error:
            print("out of memory" if isinstance(error.__cause__, MemoryError) else "refused", error, sep="\t")
        except Exception as error:
            print(type(error).__name__, str(error).replace("\n", " "), sep="\t")


def address_space():
    return int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()


if __name__ == "__main__":
    warnings.simplefilter("error" if "--strict" in sys.argv else "ignore", RuntimeWarning)
    resource.setrlimit(resource.RLIMIT_AS, (address_space() + MEMORY, resource.getrlimit(resource.RLIMIT_AS)[1]))
    with tempfile.TemporaryDirectory() as folder:
        report("limit", past_the_limits(Path(folder)))
    report("argument", with_extreme_arguments())
    report("window", in_extreme_windows())
