"""The command line: `python -m elastica_plots plot|report|race DIR`."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path

from . import plot, report
from .race import publish

FOLDER_HELP = "the --out folder of `elastica run`, or one experiment in it"


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="elastica")
    commands = parser.add_subparsers(dest="command", required=True)
    summaries = {
        "plot": "Draw figures (PNG, PDF) and tables (Markdown, LaTeX) beside the CSV.",
        "report": "Write one HTML page of all results, which works offline.",
        "race": "Rank and draw the runs that `elastica race` has made.",
    }
    for name, summary in summaries.items():
        command = commands.add_parser(name, help=summary, description=summary)
        command.add_argument("folder", metavar="DIR", type=Path, help=FOLDER_HELP)
        if name == "report":
            command.add_argument("--out", metavar="FILE", help="default: DIR/report.html")
    return parser


def _cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def main(argv: Sequence[str] | None = None) -> int:
    """Returns 0 when done, 1 if a write or a run failed, 2 for bad input."""
    arguments = _parser().parse_args(argv)
    warnings.formatwarning = lambda message, *_, **__: f"elastica {arguments.command}: {message}\n"
    try:
        if arguments.command == "plot":
            plot(arguments.folder, on_written=lambda path: print(path, flush=True), jobs=_cores())
        elif arguments.command == "race":
            return 0 if publish(arguments.folder, lambda line: print(line, flush=True)) else 1
        else:
            print(report(arguments.folder, arguments.out))
    except (ValueError, OSError) as error:
        print(f"elastica {arguments.command}: {error}", file=sys.stderr)
        return 2 if isinstance(error, ValueError) else 1
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
