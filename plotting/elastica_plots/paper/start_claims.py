"""The verdicts on Table 4: dependence on the start, and speed in inpainting."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

from ..formats import significant
from ..judging.claims import Claim
from ..judging.verdicts import EQUAL_RATIOS, Expect, Finding, weakest
from ..results import Experiment, Run, grouped
from .evidence import first_of, judge_samples, judged_runs
from .fits import first_below

_GAPS = {"1e-3": 1e-3, "1e-2": 1e-2, "1e-1": 1e-1}  # The first is that of the paper's table.
_judge = partial(judge_samples, must_settle=True)
_SETTLED = " All the paper's runs converged, so a sample in which a limit cut a run is left out."
_SPREAD_RULE = "The figure compares the final energies from the three starts." + _SETTLED
_BLACK_RULE = "The figure compares the final energies from a black and a random start." + _SETTLED
_SPEED_RULE = (
    "The paper times runs whose final energies are within 1e-3 of each other. We time both "
    "solvers to within 1e-3 of the higher final energy. The claim is judged at the weakest of the "
    "starts from which DG wins in the paper." + _SETTLED
)


def _energies(runs: list[Run]) -> dict[str, float]:
    return {run.text("start"): run.number("energy") for run in runs}


def _spread(energies: dict[str, float]) -> float:
    lowest = min(energies.values()) if len(energies) > 1 else 0
    return max(energies.values()) / (lowest or math.nan)


def _black_over_random(energies: dict[str, float]) -> float:
    return energies.get("black", math.nan) / (energies.get("random") or math.nan)


def _speed_ratio(case: list[Run], column: str, gap: float) -> float:
    rival, dg = first_of(case, "ipiano"), first_of(case, "dg")
    if not (rival and dg):
        return math.nan
    level = (1 + gap) * max(run.number("energy") for run in (rival, dg))
    theirs, ours = (first_below(r.history(column), r.history("energy"), level) for r in (rival, dg))
    return theirs / ours if ours else math.nan


def _speed_claim(runs: list[Run], printed: dict[str, dict[str, float]]) -> Claim:
    starts = grouped(runs, lambda run: run.text("start"))

    def findings(column: str, gap: float) -> dict[str, Finding]:
        ratio = partial(_speed_ratio, column=column, gap=gap)
        return {f"from the {s} start": _judge(own, ratio, Expect.MORE) for s, own in starts.items()}

    theirs = {f"from the {s} start": t / printed["dg"][s] for s, t in printed["ipiano"].items()}
    won = {name: ratio for name, ratio in theirs.items() if ratio > EQUAL_RATIOS.high}

    def overall(column: str, gap: float) -> Finding:
        return weakest({name: own for name, own in findings(column, gap).items() if name in won})

    (_, main), *looser = _GAPS.items()
    evidence = {"in iterations": overall("iteration", main)} | findings("seconds", main)
    evidence |= {f"to a gap of {name}": overall("seconds", gap) for name, gap in looser}
    return Claim(
        "4.5",
        "Table 4: DG is faster in inpainting",
        "iPiano's time ÷ DG's",
        significant(min(won.values())),
        overall("seconds", main),
        _SPEED_RULE,
        "seconds",
        "iPiano",
        evidence,
    )


def start_claims(experiment: Experiment, published: dict[str, Any]) -> Iterator[Claim]:
    runs = [run for run in judged_runs(experiment) if run.solver in ("dg", "ipiano")]
    solvers = grouped(runs, lambda run: run.solver)
    yield Claim(
        "4.5",
        "Table 4: DG's results from the three starts largely agree",
        "highest energy ÷ lowest",
        significant(_spread(published["energy"]["dg"]), 4),
        _judge(solvers.get("dg", []), lambda own: _spread(_energies(own)), Expect.EQUAL),
        _SPREAD_RULE,
        "energy",
    )
    yield Claim(
        "4.5",
        "Table 4: iPiano does worse from a black start",
        "energy from black ÷ from random",
        significant(_black_over_random(published["energy"]["ipiano"])),
        _judge(
            solvers.get("ipiano", []), lambda own: _black_over_random(_energies(own)), Expect.MORE
        ),
        _BLACK_RULE,
        "energy",
    )
    yield _speed_claim(runs, published["seconds"])
