"""The ranking of the same-energy track, by time and by evaluations."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ..files import Row
from ..results import Array, Run
from .ranks import SAME_ENERGY, in_order_of_rank, medians, placing, ranks_by_cost
from .standings import TARGETS, Selection, Standings

# The gap that the keys are tuned for. Whether a run gets below it is often a matter of which local
# minimum it finds.
DECIDING_GAP = "1e-3"
_DECIDING = list(TARGETS).index(DECIDING_GAP)


def evaluation_limit(standings: Standings) -> float:
    return float(standings.experiment.plot_options.get("max_evaluations", math.inf))


def evaluations(standings: Standings, counted: Sequence[Run] = ()) -> Array:
    """By solver, case and target: infinite if missed, and NaN if the solver counts none.

    A run of `counted`, which no clock cuts short, takes the place of the timed one.
    """
    untimed = {(run.series, run.text("case")): run for run in counted}
    counts = np.full(standings.seconds.shape, math.inf)
    for place, case in np.argwhere(standings.taken):
        solver = standings.solvers[place]
        run = untimed.get((solver, standings.cases[case].text("case")), standings.run(solver, case))
        if run and run.ran and math.isnan(run.number("work")):
            counts[place, case] = math.nan
        elif run:
            work = np.array([run.number(f"work_to_{gap}") for gap in TARGETS])
            counts[place, case] = np.where(work <= evaluation_limit(standings), work, math.inf)
    return counts


def _gap_where_missed(standings: Standings, place: int, cases: Selection) -> float:
    missed = np.flatnonzero(cases & np.isinf(standings.seconds[place, :, -1]))
    runs = (standings.run(standings.solvers[place], int(case)) for case in missed)
    gaps = [run.number("gap") for run in runs if run and run.ran]
    return float(np.median(gaps)) if gaps else math.nan


def _family(standings: Standings, counts: Array, name: str, cases: Selection) -> Iterator[Row]:
    places: list[int] = np.flatnonzero(standings.taken[:, cases].any(axis=1)).tolist()
    times = [medians(standings.seconds[place, cases]) for place in places]
    works = [medians(counts[place, cases]) for place in places]
    apart = [standings.solvers[place] in standings.with_own_energy for place in places]

    def ranks(costs: list[list[float]]) -> list[float]:
        deciding = (
            [] if out else own[: _DECIDING + 1] for own, out in zip(costs, apart, strict=True)
        )
        return ranks_by_cost(list(deciding))

    by_time, by_work = ranks(times), ranks(works)
    for i, place in enumerate(places):
        first = places[by_time.index(1)] if 1 in by_time else place
        ratio = standings.time_over(place, first, cases)
        solved = np.isfinite(standings.seconds[place, cases]).sum(axis=0)
        cells: dict[str, str | float] = {
            "track": SAME_ENERGY,
            "family": name,
            "series": standings.solvers[place],
            "rank": by_time[i],
            "rank_by_evaluations": by_work[i],
            "own_energy": int(apart[i]),
            "cases": cases.sum(),
            "cases_taken": standings.taken[place, cases].sum(),
            "score_seconds": times[i][_DECIDING],
            "gap_where_missed": _gap_where_missed(standings, place, cases),
        }
        if not apart[i]:
            cells |= {
                "over_first": ratio.value,
                "over_first_low": ratio.low,
                "over_first_high": ratio.high,
            }
        for target, gap in enumerate(TARGETS):
            cells[f"solved_to_{gap}"] = solved[target]
            cells[f"seconds_to_{gap}"] = times[i][target]
            cells[f"evaluations_to_{gap}"] = works[i][target]
        yield placing(cells)


def energy_placings(standings: Standings, counts: Array) -> list[Row]:
    return [
        row
        for name, cases in standings.families.items()
        for row in in_order_of_rank(list(_family(standings, counts, name, cases)))
    ]
