"""The verdicts on Tables 1 to 3: one for each claim and rival, in seconds to the paper's target."""

import math
from collections.abc import Iterator, Mapping

from ..costs import UNKNOWN, Bounds, least_cost_to, median_bounds
from ..formats import scientific
from ..judging.claims import Claim
from ..judging.verdicts import Finding, judge, weakest
from ..results import Experiment, Run, Sample, by_sample
from .evidence import by_epsilon, first_of, judged_runs
from .printed_tables import NAMES, PrintedTable, SpeedClaim

GAPS = ("target", "1e-3", "1e-2")  # The endings of the columns of runs.csv, tightest first.
_RULE = (
    "Times are to the paper's target, a relative gap of 1e-4. A run that missed it gives a bound "
    "if the paper's run missed it too; if not, its race is left out."
)
_RULES = {
    "each": " The claim is made at each ε, and is judged where it is weakest.",
    "median": " The figure is the median over the claim's values of ε.",
    "growth": " The figure's median at the smaller half of the values of ε is divided by that at "
    "the larger half.",
}
Ratios = Mapping[str, Bounds]  # By ε, from the largest.


def gap_name(run: Run, gap: str) -> str:
    return scientific(run.number("target")) if gap == "target" else gap


def _cost(run: Run, measure: str, gap: str, table: PrintedTable) -> Bounds:
    """No verdict may rest on a solver that fails here where the paper's worked."""
    cost = least_cost_to(run, measure, gap)
    worked_there = table.finished(run.solver, scientific(run.number("epsilon")))
    return UNKNOWN if run.flagged or (math.isinf(cost.high) and worked_there) else cost


def race_ratios(
    runs: list[Run], table: PrintedTable, solver: str, rival: str, measure: str, gap: str = "target"
) -> dict[Sample, Ratios]:
    """The rival's cost over the solver's."""

    def ratio(case: list[Run]) -> Bounds:
        ours, theirs = first_of(case, solver), first_of(case, rival)
        if not (ours and theirs):
            return UNKNOWN
        return _cost(theirs, measure, gap, table) / _cost(ours, measure, gap, table)

    return {
        sample: {epsilon: ratio(case) for epsilon, case in by_epsilon(own).items()}
        for sample, own in by_sample(runs).items()
    }


def _figures(claim: SpeedClaim, ratios: Ratios) -> dict[str, Bounds]:
    """Of one sample, by the condition under which each is judged."""

    def median(epsilons: list[str]) -> Bounds:
        return median_bounds(ratios[e] for e in epsilons if ratios.get(e, UNKNOWN) != UNKNOWN)

    if claim.over == "each":
        return {f"at ε = {epsilon}": median([epsilon]) for epsilon in claim.epsilons}
    if claim.over == "median":
        return {"": median(claim.epsilons)}
    half = len(claim.epsilons) // 2
    return {"": median(claim.epsilons[-half:]) / median(claim.epsilons[:half])}


def _findings(claim: SpeedClaim, ratios: Mapping[Sample, Ratios]) -> dict[str, Finding]:
    figures = {sample: _figures(claim, own) for sample, own in ratios.items()}
    return {
        condition: judge({sample: own[condition] for sample, own in figures.items()}, claim.expect)
        for condition in _figures(claim, {})
    }


def _claim(experiment: Experiment, table: PrintedTable, claim: SpeedClaim, rival: str) -> Claim:
    runs = judged_runs(experiment)

    def findings(measure: str, gap: str = "target") -> dict[str, Finding]:
        return _findings(claim, race_ratios(runs, table, claim.solver, rival, measure, gap))

    ratios = race_ratios(runs, table, claim.solver, rival, "seconds")
    in_seconds = _findings(claim, ratios)
    finding = weakest(in_seconds)
    evidence = {"in iterations": weakest(findings("iterations"))}
    evidence |= {name: own for name, own in in_seconds.items() if name}
    evidence |= {f"to a gap of {gap}": weakest(findings("seconds", gap)) for gap in GAPS[1:]}

    printed = {e: table.cost(rival, e) / table.cost(claim.solver, e) for e in table.epsilons}
    theirs = _figures(claim, printed)
    if claim.over != "each":  # Its medians over ε hide what they leave out.
        races = [own.get(epsilon, UNKNOWN) for own in ratios.values() for epsilon in claim.epsilons]
        if left_out := races.count(UNKNOWN):
            finding = finding.noting(f"{left_out} of {len(races)} races left out")
    figure = f"{NAMES[rival]}'s time ÷ {NAMES[claim.solver]}'s"
    return Claim(
        claim.section,
        claim.statement,
        f"growth of {figure}" if claim.over == "growth" else figure,
        theirs[finding.condition].text(),
        finding,
        _RULE + _RULES[claim.over],
        "seconds",
        NAMES[rival],
        evidence,
    )


def speed_claims(experiment: Experiment, table: PrintedTable) -> Iterator[Claim]:
    for claim in table.claims:
        for rival in claim.rivals:
            yield _claim(experiment, table, claim, rival)
