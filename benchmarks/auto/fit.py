"""Fits the constants of `auto` by CMA-ES, and compares them with its own.

See docs/reference/auto.md.
"""

import argparse
import json
import math
import os
import subprocess
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Protocol

import cma

Constants = dict[str, float]

KINDS = ["l2", "l2_exact_tv", "l1", "inpainting", "with_operator"]

# Round guesses, so that the search knows nothing of today's values.
START = {
    "plain_passes": 5,
    "plain_weight": 1,
    "first_epsilon": 0.5,
    "epsilon_fall": 0.5,
    "epsilon_passes": 10,
    "step": 1.5,
    "damping": 3,
    "hole_damping": 5,
    "braking": 0.1,
    "bend_weight": 2,
    "bend_change": 1,
    "stiff_epsilon": 1e-5,
    "penalty": 10,
    "penalty_passes": 10,
    "l1_stiffness": 0.5,
}
# How far the search first moves the logarithm of each. A step a little too long diverges.
SPREAD = {"step": 0.1, "first_epsilon": 1.0, "stiff_epsilon": 1.0}
USUAL_SPREAD = 0.4


class Cost(Protocol):
    def __call__(self, constants: Constants) -> float: ...


@contextmanager
def cost_program(program: str, kind: str, pictures: str) -> Iterator[tuple[Constants, Cost]]:
    """auto's own constants for the kind, and the function that cost.cpp computes."""
    command = [program, kind, pictures]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as run:
        assert run.stdin and run.stdout
        questions, answers = run.stdin, run.stdout

        def cost(constants: Constants) -> float:
            print(json.dumps(constants), file=questions, flush=True)
            return float(answers.readline())

        yield json.loads(answers.readline()), cost


def fit(cost: Cost, names: list[str], own: Constants, evaluations: int) -> Constants:
    def constants_at(logarithms: list[float]) -> Constants:
        values = [float(f"{math.exp(x):.3g}") for x in logarithms]
        return own | dict(zip(names, values, strict=True))

    spreads = [SPREAD.get(name, USUAL_SPREAD) for name in names]
    options = {"CMA_stds": spreads, "seed": 1, "verbose": -9, "verb_log": 0}
    search = cma.CMAEvolutionStrategy([math.log(START[name]) for name in names], 1, options)
    search.optimize(lambda x: math.log(cost(constants_at(x))), maxfun=evaluations)
    # The mean of the last generation: the best single point is partly luck.
    return constants_at(search.result.xfavorite)


def fit_and_judge(program: str, kind: str, evaluations: int) -> tuple[str, str]:
    """A row of the table, and the constants as C++."""
    with cost_program(program, kind, "tuning") as (own, cost):
        # A constant that these problems never read is not searched.
        usual = cost(own)
        names = [name for name in own if cost(own | {name: 2 * own[name]}) != usual]
        found = fit(cost, names, own, evaluations)
        start = own | {name: START[name] for name in names}
        costs = [usual, cost(found)]
    with cost_program(program, kind, "judging") as (_, cost):
        costs += [cost(start), cost(own), cost(found)]
    values = ", ".join(f".{name} = {found[name]}" for name in START if name in names)
    return f"| `{kind}` | " + " | ".join(f"{c:.1f}" for c in costs) + " |", f"{kind}: {{{values}}}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="elastica_auto_cost")
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=KINDS)
    parser.add_argument("--evaluations", type=int, default=500, help="for each kind")
    given = parser.parse_args()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        fits = list(
            pool.map(
                lambda kind: fit_and_judge(given.program, kind, given.evaluations), given.kinds
            )
        )
    print("Passes to a gap, as a geometric mean. Lower is better.\n")
    print("| kind | tuning: own | refitted | judging: first guess | own | refitted |")
    print("|---|--:|--:|--:|--:|--:|")
    print(*(row for row, _ in fits), "", *(values for _, values in fits), sep="\n")


if __name__ == "__main__":
    main()
