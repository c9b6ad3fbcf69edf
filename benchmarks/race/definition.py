"""What is chosen, not measured, in version 1 of the suite. Other cases make another version."""

from dataclasses import dataclass
from itertools import product
from typing import Any

Json = dict[str, Any]

VERSION = 1
SIZE = 96
SECONDS = 0.5
QUICK_SECONDS = 0.2
TUNING_PICTURES = ("camera", "flower")
# Each half has smooth and textured pictures. The halves alternate over weights and ε.
HALVES = (("astronaut", "brick", "cat", "mri"), ("building", "coffee", "coins", "rocket"))

GAUSSIAN: Json = {"type": "denoise", "noise": {"type": "gaussian", "sigma": 0.1}}
_IMPULSES = {"type": "denoise", "noise": {"type": "impulse", "fraction": 0.25}, "fidelity": "l1"}
# For each kind of problem: its keys, two pairs (a, b), and two values of ε.
_FAMILIES: dict[str, tuple[Json, list[tuple[float, float]], list[float]]] = {
    "L2": (GAUSSIAN, [(0.13, 0.02), (0.1, 0.2)], [1e-4, 1e-6]),
    "L1": (_IMPULSES, [(0.55, 0.04), (0.4, 0.2)], [1e-2, 1e-4]),
    "Exact TV": (GAUSSIAN | {"tv": "exact"}, [(0.13, 0.02), (0.1, 0.2)], [1e-2, 1e-4]),
    "Inpainting": ({"type": "inpaint", "loss": 0.8}, [(0.01, 0.002), (0.01, 0.01)], [1e-2, 1e-4]),
}


@dataclass(frozen=True)
class Setting:
    """A problem but for its picture. Solvers' constants are tuned for each setting."""

    keys: Json
    pictures: tuple[str, ...]


SETTINGS = [
    Setting({"label": label} | keys | {"a": a, "b": b, "epsilon": epsilon}, HALVES[(i + j) % 2])
    for label, (keys, weights, epsilons) in _FAMILIES.items()
    for (i, (a, b)), (j, epsilon) in product(enumerate(weights), enumerate(epsilons))
]

QUALITY_PICTURES = ("astronaut", "building", "coffee", "coins")
QUALITY_SIZE = 128
QUALITY_MARGIN = 0.1  # dB


def tune(low: float, high: float) -> Json:
    return {"tune": [low, high]}


def solvers_to_tune(problem: Json) -> list[Json]:
    """The solvers that take the problem, with a range for each constant that matters.

    `dg-parallel` is `dg` in another order, and takes its constants.
    """
    exact, l1, holes = "tv" in problem, "fidelity" in problem, "loss" in problem
    sweep = {"ordering": "colour", "root_tolerance": 0.3}
    step = {"tau": tune(0.3, 300) if holes else tune(0.003, 3)}
    momentum = {"momentum": tune(0.2, 0.998)}
    rivals: list[Json] = [
        {"type": "dg"} | sweep | step,
        {"type": "dg-adapt"} | sweep | step,
        {"type": "ipiano"} | momentum | ({"prox_tolerance": tune(0.03, 30)} if exact else {}),
    ]
    if not (exact or l1):
        rivals += [
            {"type": "gradient-descent", "growth": tune(1.005, 1.9)},
            {"type": "heavy-ball"} | momentum,
            # Tuning counts gradients, and cannot see what a longer memory costs. So both race.
            *({"type": "lbfgs", "label": f"lbfgs-{m}", "memory": m} for m in (1, 4)),
        ]
    splitting = [] if l1 or holes else [{"type": "splitting", "tau": tune(0.003, 1)}]
    return [*(rival | {"continuation": ["off", "on"]} for rival in rivals), *splitting]
