"""The tables of single cases, and those that only version 1 of the suite has."""

import math
from collections.abc import Sequence

import numpy as np

from ..files import csv_text
from ..formats import fixed, scientific, short, significant
from ..results import Run
from ..tables import Bold, Table
from .quality import Quality
from .ranking_tables import INTERVALS, NO_RANK, with_interval
from .standings import TARGETS, Standings, case_name


def ranking_table(standings: Standings) -> Table:
    solved = np.isfinite(standings.seconds).sum(axis=1)
    rows = [
        [
            str(rank) if solved[i].any() else NO_RANK,
            Bold(standings.solvers[i]) if rank == 1 and solved[i].any() else standings.solvers[i],
            str(standings.taken[i].sum()),
            *map(str, solved[i]),
            with_interval(standings.time_over(i, 0))
            or ("missed" if standings.taken[i].any() else ""),
        ]
        for i, rank in enumerate(standings.ranks())
    ]
    caption = (
        f"How many of the {len(standings.cases)} cases each solver takes, and how many it solves "
        "to each relative gap above the lowest known energy. The order is that of version 1's "
        "score, which counts a miss or a case not taken against a solver; the next table ranks "
        "within each family instead. The last column is its time over the first solver's: the "
        f"geometric mean over the gaps that both reached. {INTERVALS}"
    )
    header = ["Rank", "Solver", "Takes", *TARGETS, "Over the first"]
    return Table(caption, header, rows, text_columns=2)


def quality_table(quality: Quality) -> Table:
    rows = []
    for entrant in quality.entrants:
        arrived = sum(math.isfinite(quality.seconds(run)) for run in entrant.runs)
        median = quality.median_seconds(entrant)
        rows.append(
            [
                entrant.name,
                *(short(entrant.runs[0].number(weight)) for weight in ("a", "b")),
                fixed(entrant.mean("psnr"), 2),
                fixed(entrant.mean("ssim"), 3),
                f"{arrived}/{len(entrant.runs)}",
                significant(1000 * median) if math.isfinite(median) else "missed",
            ]
        )
    caption = (
        "Picture quality: the mean PSNR and SSIM at the end, the pictures on which the target PSNR "
        "was reached, and the median time to it. Missed: at least half of the runs did not get "
        "there."
    )
    return Table(caption, ["Solver", "a", "b", "PSNR (dB)", "SSIM", "Reached", "Time (ms)"], rows)


def cases_table(standings: Standings) -> Table:
    def cell(run: Run | None, seconds: float, least: float) -> str:
        if math.isfinite(seconds):
            text = significant(1000 * seconds)
            return Bold(text) if seconds == least else text
        if run is None:
            return ""
        return f"({scientific(run.number('gap'))})" if run.ran else run.status

    hardest = standings.seconds[:, :, -1]
    rows = [
        [
            case_name(first),
            *(
                cell(standings.run(solver, case), seconds, hardest[:, case].min())
                for solver, seconds in zip(standings.solvers, hardest[:, case], strict=True)
            ),
        ]
        for case, first in enumerate(standings.cases)
    ]
    caption = (
        f"Milliseconds to a gap of {list(TARGETS)[-1]}; the best is in bold. In brackets: the gap "
        "at which a run that missed it ended."
    )
    return Table(caption, ["Case", *standings.solvers], rows)


def energies_table(standings: Standings) -> Table:
    problems = standings.experiment.manifest["config"]["problem"]
    one_each = isinstance(problems, list) and len(problems) == len(standings.cases)
    rows = [
        [
            case_name(case),
            str(problems[i].get("reference", {}).get("source", "")) if one_each else "",
            f"{case.number('reference_energy'):.10g}",
        ]
        for i, case in enumerate(standings.cases)
    ]
    caption = "The lowest energy known for each case."
    return Table(caption, ["Case", "Found by", "Energy"], rows, text_columns=2)


def ranking_csv(standings: Standings) -> str:
    header = ["rank", "series", "cases_taken", *(f"solved_to_{gap}" for gap in TARGETS)]
    header += ["score_seconds", "over_first", "over_first_low", "over_first_high"]
    rows: list[list[str | float]] = [
        [
            rank,
            standings.solvers[i],
            int(standings.taken[i].sum()),
            *np.isfinite(standings.seconds[i]).sum(axis=0).tolist(),
            standings.mean(standings.costs[i]).value,
            *(slowness.value, slowness.low, slowness.high),
        ]
        for i, (rank, slowness) in enumerate(
            zip(standings.ranks(), standings.behind_the_first(), strict=True)
        )
    ]
    return csv_text(header, rows)


def header_lines(table: Table) -> list[Sequence[str]]:
    """Where cells cannot span, a group's heading stands over its first column."""
    columns = range(len(table.header))
    headings = {span[0]: group for group, span in table.spans(columns)}
    above = [headings.get(column, "") for column in columns]
    return [above, table.header] if any(above) else [table.header]


def aligned_text(table: Table) -> str:
    """For a terminal."""
    lines = (*header_lines(table), *table.rows)
    widths = [max(len(line[i]) for line in lines) for i in range(len(table.header))]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if i < table.text_columns else cell.rjust(width)
            for i, (cell, width) in enumerate(zip(line, widths, strict=True))
        ).rstrip()
        for line in lines
    )
