"""The `vegpattern` command."""

import argparse
import sys
import tempfile
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path

from ..core import InputError
from . import options
from .dashboards import opening_code
from .jupyter import NOTEBOOKS, notebook_text


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. Bad input prints one message and gives the status 2."""
    arguments = _parser().parse_args(argv)
    for stream in (sys.stdout, sys.stderr):
        # A Windows pipe cannot encode every character of a species name.
        getattr(stream, "reconfigure", lambda errors: None)(errors="replace")
    try:
        return int(arguments.run(arguments) or 0)
    except InputError as error:
        print(f"vegpattern: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="vegpattern", description="Live spatial analysis of vegetation.")
    parser.add_argument("--version", action="version", version=f"vegpattern {metadata.version('vegpattern')}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    serve = commands.add_parser("serve", help="open the dashboards and lessons")
    options.add_server(serve)
    serve.set_defaults(run=_serve)

    explore = commands.add_parser("explore", help="open a file in its explorer")
    explore.add_argument("file", type=Path, metavar="FILE")
    options.add_server(explore)
    options.add_reading(explore, full=False)
    explore.set_defaults(run=_explore)

    lab = commands.add_parser("lab", help="open your own copy of the notebooks in JupyterLab")
    lab.add_argument("folder", type=Path, nargs="?", default=Path("vegpattern-notebooks"), help="default: %(default)s")
    options.add_server(lab)
    lab.set_defaults(run=_lab)

    report = commands.add_parser("report", help="write a first look at a stem map as one page")
    report.add_argument("file", type=Path, metavar="FILE")
    report.add_argument("-o", "--output", type=Path, default=Path("report.html"), help="default: %(default)s")
    options.add_reading(report)
    options.add_monte_carlo(report)
    report.set_defaults(run=_report)

    commands.add_parser("compile", help="compile the kernels now, and not at their first use").set_defaults(
        run=_compile
    )
    return parser


def _compile(arguments: argparse.Namespace) -> None:
    from ..core.warm_up import compile_kernels

    compile_kernels(lambda family: print(f"Compiling for {family}", flush=True))


def _serve(arguments: argparse.Namespace) -> None:
    from .server import serve

    serve(sorted(NOTEBOOKS.glob("*.ipynb")), port=arguments.port, browser=not arguments.no_browser)


def _explore(arguments: argparse.Namespace) -> None:
    from .server import serve

    code = opening_code(arguments.file, options.reading_options(arguments))
    with tempfile.TemporaryDirectory(prefix="vegpattern-") as folder:
        notebook = Path(folder) / "explore.ipynb"
        notebook.write_text(notebook_text(code, arguments.file.name), encoding="utf-8")
        serve([notebook], port=arguments.port, browser=not arguments.no_browser, direct=True)


def _lab(arguments: argparse.Namespace) -> None:
    from .lab import lab

    lab(arguments.folder, port=arguments.port, browser=not arguments.no_browser)


def _report(arguments: argparse.Namespace) -> None:
    from .report import report

    monte_carlo = {"nsim": arguments.nsim, "level": arguments.level, "seed": arguments.seed}
    with options.cluster(arguments.scheduler) as executor:
        reading = options.reading_options(arguments)
        look = report(arguments.file, arguments.output, reading, **monte_carlo, executor=executor, progress=True)
    print(*look.notes, look.summary(), f"Wrote {arguments.output}", sep="\n")
