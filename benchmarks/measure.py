"""Timing, here and in R."""

import shutil
import statistics
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


class MissingToolError(Exception):
    """A program that a benchmark compares with is not installed."""


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The median time, after one run to warm up."""
    times = []
    for _ in range(repeats + 1):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return statistics.median(times[1:])


def seconds_in_r(package: str, setup: str, warm_up: str, call: str, repeats: int) -> float:
    code = f"{setup}; x <- {warm_up}; cat(median(replicate({repeats}, system.time({call})[3])))"
    return float(output_of_r(package, code).split()[-1])


def output_of_r(package: str, code: str) -> str:
    if not shutil.which("Rscript"):
        raise MissingToolError(f"needs R with {package} (on Debian: r-cran-{package}).")
    done = subprocess.run(["Rscript", "-"], input=f"library({package})\n{code}\n", capture_output=True, text=True)
    if done.returncode:
        raise MissingToolError(f"R with {package} failed: {done.stderr.strip()[-200:]}")
    return done.stdout
