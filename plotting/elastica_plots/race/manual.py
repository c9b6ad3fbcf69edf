"""Keeps our own ranking, and fills it into the manual.

`python -m elastica_plots.race.manual KEPT PAGE [--from DIR]` fills the parts of PAGE whose keys
begin with `race/`, from the CSV in KEPT. With `--from`, it first takes that from a race's `--out`.
"""

import argparse
import sys
from pathlib import Path

from ..files import csv_text, read_csv, read_text, write_file
from ..manual import MACHINE_SENTENCE, fill
from ..results import read_experiment
from ..tables import markdown_text
from . import ranking_tables
from .versions import OURS

_MACHINE = ("cpu", "simd_target", "compiler", "version", "profile")


def keep(race: Path, kept: Path) -> None:
    manifest = read_experiment(race / "energy").manifest
    read_csv(race / "ranking.csv", ("track", "family"))
    kept.mkdir(parents=True, exist_ok=True)
    write_file(kept / "ranking.csv", read_text(race / "ranking.csv"))
    write_file(kept / "machine.csv", csv_text(_MACHINE, [[manifest.get(k, "") for k in _MACHINE]]))


def generated_parts(kept: Path) -> dict[str, str]:
    placings = read_csv(kept / "ranking.csv", ("track", "family"))
    (machine,) = read_csv(kept / "machine.csv", _MACHINE)
    tables = ranking_tables.task_tables(placings) | {
        "ranking": ranking_tables.firsts_table(placings, [OURS]),
        "times": ranking_tables.energy_table(placings),
        "own_energy": ranking_tables.own_energy_table(placings),
    }
    lost = ranking_tables.where_not_first(placings, OURS)
    measured = MACHINE_SENTENCE.format_map(machine.cells)
    parts = {name: table.markdown() for name, table in tables.items()} | {
        "not_first": "".join(f"- {markdown_text(sentence)}\n" for sentence in lost),
        "machine": markdown_text(measured) + "\n",
    }
    return {f"race/{name}": text for name, text in parts.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kept", type=Path)
    parser.add_argument("page", type=Path)
    parser.add_argument("--from", dest="race", type=Path)
    arguments = parser.parse_args()
    try:
        if arguments.race:
            keep(arguments.race, arguments.kept)
        fill(arguments.page, generated_parts(arguments.kept), prefix="race/")
    except (ValueError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
