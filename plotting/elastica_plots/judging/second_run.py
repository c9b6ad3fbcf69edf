"""Compares the verdicts of two runs: `python -m elastica_plots.judging.second_run FIRST SECOND`.

Writes them side by side to FIRST/second_run.csv, and exits with 1 if any differ.
"""

import argparse
import sys
from pathlib import Path

from ..files import csv_text, write_file
from ..paper import claims_by_view, read_views
from .claims import Claim

_COLUMNS = ("claim", "rival", "verdict", "second_verdict", "ours", "second_ours")


def _claims_in(folder: Path) -> dict[tuple[str, ...], Claim]:
    return {c.key: c for found in claims_by_view(read_views(folder)).values() for c in found}


def compare(first: Path, second: Path) -> list[str]:
    """A line on each claim in seconds whose two verdicts differ."""
    earlier, later = _claims_in(first), _claims_in(second)
    timed = [claim for claim in earlier.values() if claim.measure == "seconds"]
    if not timed:
        raise ValueError(f"{first} has no verdict in seconds. Run `make reproduce` first.")
    if missing := [claim.statement for claim in timed if claim.key not in later]:
        raise ValueError(f"{second} has no verdict on '{missing[0]}'. Run the same configs.")
    pairs = [(claim, later[claim.key]) for claim in timed]
    rows = [(*a.key, a.verdict, b.verdict, a.ours, b.ours) for a, b in pairs]
    write_file(first / "second_run.csv", csv_text(_COLUMNS, rows))
    return [
        f"{a.statement}: {a.verdict} ({a.ours}), and then {b.verdict} ({b.ours})"
        for a, b in pairs
        if a.verdict != b.verdict
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first", type=Path)
    parser.add_argument("second", type=Path)
    arguments = parser.parse_args()
    try:
        differences = compare(arguments.first, arguments.second)
    except (ValueError, OSError) as error:
        sys.exit(str(error))
    if differences:
        sys.exit("\n".join(differences))
    print("The second run gave the same verdicts.")


if __name__ == "__main__":
    main()
