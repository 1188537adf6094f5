"""Command-line options that several commands share."""

import argparse
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import Any

from ..core import InputError
from ..core.base.errors import import_extra


def add_server(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=_port, metavar="N", help="default: the first free one from 8866 (lab: 8888)")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")


def add_monte_carlo(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--nsim", type=int, help="simulations for each test (default: 999; 199 for gaps and images)")
    parser.add_argument("--level", type=float, default=0.95, help="default: 0.95")
    parser.add_argument("--seed", type=int, default=1, help="default: 1")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster, such as tcp://127.0.0.1:8786")


def monte_carlo(arguments: argparse.Namespace) -> dict[str, Any]:
    return {"nsim": arguments.nsim, "level": arguments.level, "seed": arguments.seed}


@contextmanager
def cluster(address: str | None) -> Iterator[Executor | None]:
    if address is None:
        yield None
        return
    distributed = import_extra("distributed", "dask", "--scheduler")
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}. Start one with `dask scheduler`.") from error
    with client:
        yield client.get_executor(pure=False)


def _port(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= 65535:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port; give a number from 1 to 65535")
    return int(text)
