"""Writes the configs of `elastica race`: tunes the solvers, and searches for lowest energies."""

import argparse
from collections.abc import Callable
from pathlib import Path

from constants import solvers_by_setting, tuning_config
from definition import QUICK_SECONDS, SECONDS, SETTINGS, SIZE, VERSION, Json
from energies import references
from harness import DATA, Harness
from picture_quality import quality_config
from same_energy import energy_configs
from same_task import task_configs


def _quick_profile() -> Json:
    """Keeps one picture of each setting, and each picture equally often."""
    kept = [
        place == (number // 4 + number % 4 // 2 * 2) % len(setting.pictures)
        for number, setting in enumerate(SETTINGS)
        for place in range(len(setting.pictures))
    ]
    # From the end, so that no removal moves a later one.
    removals = {f"problem.{case}": None for case in reversed(range(len(kept))) if not kept[case]}
    return {"repetitions": 1, "stop.max_seconds": QUICK_SECONDS} | removals


def energy_config(harness: Harness, search_again: bool) -> Json:
    cases = [
        setting.keys | harness.on_pictures(picture, SIZE)
        for setting in SETTINGS
        for picture in setting.pictures
    ]
    fields = [
        solvers
        for setting, solvers in zip(SETTINGS, solvers_by_setting(harness), strict=True)
        for _ in setting.pictures
    ]
    lowest = references(harness, cases, search_again)
    return {
        "title": f"The elastica suite, version {VERSION}",
        "description": f"Photographs of {SIZE} × {SIZE} pixels are denoised (L2, L1, exact TV) and "
        "inpainted, with two pairs of weights and two values of ε. The built-in solvers' constants "
        "were tuned for each setting on other pictures, with continuation where it helped. The "
        "splitting minimises a discretisation of its own, so judge it by picture quality.",
        "repetitions": 3,
        "stop": {"target": 1e-4, "tolerance": 0, "max_seconds": SECONDS, "max_iterations": 10**6},
        "history": "brief",
        "save": [],
        "profiles": {"quick": _quick_profile()},
        "problem": [
            case | {"reference": reference, "solvers": solvers}
            for case, reference, solvers in zip(cases, lowest, fields, strict=True)
        ],
    }


def main() -> None:
    # For each version: its parts, each of which makes one or more configs.
    versions: dict[int, dict[str, Callable[[Harness], dict[str, Json]]]] = {
        1: {
            "tuning": lambda harness: {"tuning": tuning_config(harness)},
            "energy": lambda harness: {"energy": energy_config(harness, arguments.search)},
            "quality": lambda harness: {"quality": quality_config(harness)},
        },
        2: {"energy": energy_configs, "task": task_configs},
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--version", type=int, choices=versions, help="2, unless a flag needs 1")
    parser.add_argument("--program", type=Path, default=DATA.parent / "build/elastica")
    parser.add_argument("--suite", type=Path, help="default: configs/suite/v<version>")
    parser.add_argument("--out", type=Path, default=Path("out/make_suite"))
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--only", choices=versions[1] | versions[2], help="write just this part")
    parser.add_argument("--search", action="store_true", help="try to lower version 1's energies")
    arguments = parser.parse_args()
    needs_first = arguments.search or arguments.only in versions[1].keys() - versions[2].keys()
    version = arguments.version or (1 if needs_first else 2)
    if arguments.only not in (None, *versions[version]) or (arguments.search and version != 1):
        parser.error(f"version {version} has no such step; leave out --version")
    suite = arguments.suite or DATA.parent / f"configs/suite/v{version}"
    harness = Harness(arguments.program, arguments.out, suite, arguments.threads)
    harness.suite.mkdir(parents=True, exist_ok=True)
    for part, make in versions[version].items():
        if arguments.only in (None, part):
            for name, config in make(harness).items():
                print(harness.write(name, config))


if __name__ == "__main__":
    main()
