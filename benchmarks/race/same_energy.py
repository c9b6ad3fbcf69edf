"""Makes the same-energy track from version 1's cases, lowest energies and tuned constants."""

import json

import tasks
from constants import tuning_config
from definition import QUICK_SECONDS, SECONDS, SETTINGS, SIZE, Json
from harness import DATA, Harness

_VERSION_1 = DATA.parent / "configs/suite/v1/energy.json"
_SETTINGS_OF_A_FAMILY = 4
# About what the slowest built-in solver makes within the time limit.
_EVALUATIONS = 2000
# As `elastica race --max-seconds` has it. It only guards against a solver that never ends.
_LIMITS_OF_A_COUNTED_RUN = 20


def _cases(harness: Harness) -> list[Json]:
    """Two pictures of each setting, so that a family of problems has each picture once."""
    stored = iter(json.loads(_VERSION_1.read_text(encoding="utf-8"))["problem"])
    tunings = tuning_config(harness)
    kept = []
    for number, (setting, tuning) in enumerate(zip(SETTINGS, tunings["problem"], strict=True)):
        family, place = divmod(number, _SETTINGS_OF_A_FAMILY)
        gap = (tunings["stop"] | tuning.get("stop", {}))["target"]
        for index, picture in enumerate(setting.pictures):
            case = next(stored) | harness.on_pictures(picture, SIZE)
            if index // 2 == (family + place // 2) % 2:
                case["reference"]["tolerance"] = gap / 10
                kept.append(case | {"tuning": {"target": gap}})
    return kept


def _quick_profile(count: int) -> Json:
    """Keeps the first and the last case of each family."""
    family = 2 * _SETTINGS_OF_A_FAMILY
    # From the end, so that no removal moves a later one.
    removals = {f"problem.{i}": None for i in reversed(range(count)) if 0 < i % family < family - 1}
    return {f"tuning.{key}": value for key, value in tasks.QUICK_TUNING.items()} | removals


def energy_configs(harness: Harness) -> dict[str, Json]:
    cases, version_1 = _cases(harness), tuning_config(harness)
    # A user's solver is tuned as version 1 tuned the built-in ones.
    tuning = {
        "reference": version_1["reference"],
        "tuning": version_1["tuning"] | {"max_iterations": version_1["stop"]["max_iterations"]},
        "history": "brief",
    }
    quick = _quick_profile(len(cases))
    counted_seconds = _LIMITS_OF_A_COUNTED_RUN * SECONDS
    return {
        "energy": {
            "title": "Same energy",
            "description": f"Solvers minimise one energy V on photographs of {SIZE} × {SIZE} "
            "pixels, with two pairs of weights and two values of ε in each family of problems. "
            "The gap is the part by which V is above the lowest energy known. The solvers' keys "
            "were tuned for each setting on other pictures.",
            "repetitions": 3,
            "stop": {"target": 1e-4, "max_seconds": SECONDS, "max_iterations": 10**6},
            **tuning,
            "save": [],
            "plot": {
                "suite": "The elastica suite, version 2",
                "max_evaluations": _EVALUATIONS,
                "own_energy": list(tasks.OWN_ENERGY),
            },
            "profiles": {"quick": {"repetitions": 1, "stop.max_seconds": QUICK_SECONDS} | quick},
            "problem": [case | {"solvers": [*case["solvers"], {"type": "halm"}]} for case in cases],
        },
        "energy_entrant": {
            "name": "records",
            "title": "Same energy, counted and not timed",
            "description": "The cases of energy.json, for the solvers that `elastica race` adds. "
            "These runs count evaluations, whatever a solver's speed. They go on past every gap, "
            "and so may beat a stored energy.",
            "timing": "off",
            "stop": {
                "settle": 1e-6,
                "max_iterations": _EVALUATIONS,
                "max_seconds": counted_seconds,
            },
            **tuning,
            "save": ["npy"],
            "profiles": {"quick": quick},
            "problem": [{key: case[key] for key in case if key != "solvers"} for case in cases],
        },
    }
