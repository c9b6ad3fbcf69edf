"""The tables that rank within families. They read only the rows of ranking.csv."""

import math
import re
from collections.abc import Callable, Sequence

from ..files import Row, csv_text
from ..formats import fixed, scientific, short, significant
from ..results import grouped
from ..tables import Bold, Table
from .ranks import PSNR_TIE, SAME_ENERGY, SAME_TASK
from .same_energy import DECIDING_GAP
from .same_task import margin_column
from .standings import TARGETS, Mean

NO_RANK = "-"
INTERVALS = "In brackets: 95 % intervals, from resampling the pictures, if there are five or more."
_MISSED = "Missed: at least half of the runs did not get there."
_NOT_TAKEN = "Empty: the solver does not take the problem."
_SECOND_RANK = {SAME_TASK: "rank_by_psnr", SAME_ENERGY: "rank_by_evaluations"}
# Those of version 1 come first, in their order.
_FIRST_COLUMNS = (
    *("rank", "series", "cases_taken", *(f"solved_to_{gap}" for gap in TARGETS)),
    *("score_seconds", "over_first", "over_first_low", "over_first_high", "track", "family"),
)


def placings_csv(placings: Sequence[Row]) -> str:
    header = list(dict.fromkeys([*_FIRST_COLUMNS, *(key for row in placings for key in row.cells)]))

    def cell(row: Row, column: str) -> str | float:
        text = row.text(column)
        if row.cells.get(column, "").startswith("'") or not text:
            return text
        return int(text) if text.isdigit() else float(text)

    return csv_text(header, ([cell(row, column) for column in header] for row in placings))


def with_interval(mean: Mean, scale: float = 1) -> str:
    value, low, high = (significant(scale * x) for x in (mean.value, mean.low, mean.high))
    return value if low in ("", high) else f"{value} [{low}, {high}]"


def _of_track(placings: Sequence[Row], track: str) -> list[Row]:
    return [row for row in placings if row.text("track") == track]


def _families(placings: Sequence[Row]) -> dict[str, list[Row]]:
    return grouped(placings, lambda row: row.text("family"))


def _rank(row: Row, column: str = "rank") -> str:
    return row.text(column) or NO_RANK


def _cost(value: float, scale: float = 1) -> str:
    if math.isnan(value):
        return "unknown"
    return "missed" if math.isinf(value) else significant(scale * value)


def _least_cost(row: Row, family: Sequence[Row], column: str, scale: float = 1) -> str:
    """In bold if no other is less."""
    value = row.number(column)
    rivals = (other.number(column) for other in family if other.number("own_energy") != 1)
    is_least = math.isfinite(value) and not any(other < value for other in rivals)
    return Bold(_cost(value, scale)) if is_least else _cost(value, scale)


def _by_family(
    caption: str, placings: Sequence[Row], cell: Callable[[Row, Sequence[Row]], str]
) -> Table:
    """A row for each solver, and a column for each family. `cell` also gets the whole family."""
    families = _families(placings)
    cells = {
        (row.text("series"), name): cell(row, family)
        for name, family in families.items()
        for row in family
    }
    solvers = sorted({solver for solver, _ in cells})
    rows = [[solver, *(cells.get((solver, name), "") for name in families)] for solver in solvers]
    return Table(caption, ["Solver", *families], rows)


def _margins(placings: Sequence[Row]) -> list[float]:
    found = (re.fullmatch(r"seconds_within_(.+)_dB", key) for row in placings for key in row.cells)
    return sorted({float(match[1]) for match in found if match}, reverse=True)


def task_tables(placings: Sequence[Row]) -> dict[str, Table]:
    placings = _of_track(placings, SAME_TASK)
    margins = _margins(placings)

    def ranks(row: Row, _: Sequence[Row]) -> str:
        text = f"{_rank(row)} / {_rank(row, 'rank_by_psnr')}"
        return Bold(text) if row.number("rank") == 1 else text

    def quality(column: str, decimals: int) -> Callable[[Row, Sequence[Row]], str]:
        def cell(row: Row, family: Sequence[Row]) -> str:
            value = round(row.number(column), decimals)
            if math.isnan(value):
                return "no result"
            beaten = any(round(other.number(column), decimals) > value for other in family)
            return fixed(value, decimals) if beaten else Bold(fixed(value, decimals))

        return cell

    def time(margin: float) -> Callable[[Row, Sequence[Row]], str]:
        return lambda row, family: _least_cost(row, family, margin_column("seconds", margin), 1000)

    tables = {
        "task_ranks": _by_family(
            f"Rank by time / rank by PSNR. The time is that to come within {margins[-1]:g} dB of "
            f"the stored quality; solvers that miss it follow, by their time to {margins[0]:g} dB, "
            f"and those that miss both have no rank ({NO_RANK}). PSNRs within {PSNR_TIE} dB share "
            f"a rank. {_NOT_TAKEN}",
            placings,
            ranks,
        ),
        "psnr": _by_family("Mean PSNR at the end of a run, in dB.", placings, quality("psnr", 2)),
        "ssim": _by_family("Mean SSIM at the end of a run.", placings, quality("ssim", 3)),
    }
    for margin in margins:
        caption = f"Median milliseconds to come within {margin:g} dB of the stored quality."
        name = f"within_{margin:g}_dB".replace(".", "_")
        missed = "Missed: at least half of the runs did not get there, or ended further below."
        tables[name] = _by_family(f"{caption} {missed}", placings, time(margin))
    return tables


def weights_table(placings: Sequence[Row], caption: str) -> Table:
    rows = [
        [row.text(key) for key in ("family", "series", "tuned_keys")]
        + [short(row.number(weight)) for weight in "ab"]
        for row in _of_track(placings, SAME_TASK)
    ]
    table = Table(caption, ["Task", "Solver", "Keys", "a", "b"], rows, text_columns=3)
    return table.without_empty_columns()


def energy_table(placings: Sequence[Row]) -> Table:
    ranked = [row for row in _of_track(placings, SAME_ENERGY) if row.number("own_energy") != 1]
    rows = [
        [
            name if row is family[0] else "",
            row.text("series"),
            _rank(row),
            *(_least_cost(row, family, f"seconds_to_{gap}", 1000) for gap in TARGETS),
            "/".join(row.text(f"solved_to_{gap}") for gap in TARGETS),
            scientific(row.number("gap_where_missed")),
            _least_cost(row, family, f"evaluations_to_{DECIDING_GAP}"),
            _rank(row, "rank_by_evaluations"),
        ]
        for name, family in _families(ranked).items()
        for row in family
    ]
    sizes = " or ".join(dict.fromkeys(row.text("cases") for row in ranked))
    caption = (
        f"Median milliseconds to each gap, and the rank by that to {DECIDING_GAP}; solvers that "
        f"miss it follow, by the gap before. {_MISSED} Solved: on how many of the {sizes} cases "
        "each gap was reached. Gap left: the median gap at the end, where the last was missed. "
        "Evaluations are those of V and its gradient, also as medians."
    )
    header = ["Problem", "Solver", "Rank", *TARGETS, "Solved", "Gap left", DECIDING_GAP, "Rank"]
    groups = ["", "", "", *["Time (ms)"] * len(TARGETS), "", "", *["Evaluations"] * 2]
    return Table(caption, header, rows, text_columns=2, groups=groups)


def own_energy_table(placings: Sequence[Row]) -> Table:
    def cell(row: Row, _: Sequence[Row]) -> str:
        if row.text(f"solved_to_{list(TARGETS)[-1]}") == row.text("cases"):
            return f"≤ {list(TARGETS)[-1]}"
        return scientific(row.number("gap_where_missed")) or "no result"

    return _by_family(
        "Solvers with an energy of their own do not minimise V, so they have no rank here. This "
        f"is the median gap at which they end, untuned. {_NOT_TAKEN}",
        [row for row in _of_track(placings, SAME_ENERGY) if row.number("own_energy") == 1],
        cell,
    )


def ratios_table(placings: Sequence[Row]) -> Table:
    def cell(row: Row, _: Sequence[Row]) -> str:
        ratio = Mean(*(row.number(f"over_first{end}") for end in ("", "_low", "_high")))
        return Bold("1") if row.number("rank") == 1 else with_interval(ratio) or "missed"

    return _by_family(
        "Each solver's time over that of the family's first: the geometric mean over the gaps "
        f"that both reached. {_NOT_TAKEN} {INTERVALS}",
        [row for row in _of_track(placings, SAME_ENERGY) if row.number("own_energy") != 1],
        cell,
    )


def _firsts(family: Sequence[Row], column: str, most: int = 2) -> str:
    names = [row.text("series") for row in family if row.number(column) == 1]
    return ", ".join(names) if len(names) <= most else f"{len(names)} solvers tie"


def firsts_table(placings: Sequence[Row], followed: Sequence[str]) -> Table:
    """Who is first in each family, and the ranks of the `followed` solvers."""
    rows = []
    for track, second in _SECOND_RANK.items():
        for number, (name, family) in enumerate(_families(_of_track(placings, track)).items()):
            ranks = {
                row.text("series"): "own energy"
                if row.number("own_energy") == 1
                else f"{_rank(row)} / {_rank(row, second)}"
                for row in family
            }
            firsts = [
                (_firsts(family, column) or NO_RANK) if column in ("rank", second) else ""
                for column in ("rank", *_SECOND_RANK.values())
            ]
            own = [ranks.get(solver, "") for solver in followed]
            rows.append(["" if number else track, name, *firsts, *own])
    caption = (
        "The first in each family of problems. Then a solver's rank by time / its rank by PSNR or "
        f"by evaluations. It has no rank ({NO_RANK}) if it missed, or counts no evaluations. "
        f"{_NOT_TAKEN}"
    )
    header = ["Track", "Problem", "Time", "PSNR", "Evaluations", *followed]
    groups = ["", "", *["First by"] * 3, *["Ranks"] * len(followed)]
    return Table(caption, header, rows, text_columns=5, groups=groups)


def where_not_first(placings: Sequence[Row], solver: str) -> list[str]:
    """A sentence for each track and measure."""
    measures = [
        (SAME_TASK, "rank", "time"),
        (SAME_TASK, "rank_by_psnr", "PSNR"),
        (SAME_ENERGY, "rank", "time"),
        (SAME_ENERGY, "rank_by_evaluations", "evaluations"),
    ]
    sentences = []
    for track, column, measure in measures:
        families = _families(_of_track(placings, track))
        lost = [
            f"{name} ({_firsts(family, column, len(family)) or 'none is'})"
            for name, family in families.items()
            if not any(row.text("series") == solver and row.number(column) == 1 for row in family)
        ]
        sentences.append(
            f"{track}, by {measure}: {solver} is first in {len(families) - len(lost)} of "
            f"{len(families)} families."
            + (f" It is not first in {'; '.join(lost)}." if lost else "")
        )
    return sentences
