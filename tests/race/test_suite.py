"""The shipped suite is what docs/reference/race.md says, and its stored energies fit its cases."""

from collections import Counter
from pathlib import Path

import pytest
from suite_files import SUITE, rows_of, suite_config

import elastica_dg as dg

TUNING_PICTURES = {"camera", "flower"}


def pictures_of(name):
    images = [case["image"] for case in suite_config(name)["problem"]]
    return {Path(f).stem for each in images for f in ([each] if isinstance(each, str) else each)}


def test_no_solver_is_tuned_on_a_picture_that_judges_it():
    assert pictures_of("tuning") == TUNING_PICTURES
    assert not (pictures_of("energy") | pictures_of("quality")) & TUNING_PICTURES


def test_each_case_says_how_its_energy_was_found():
    cases = suite_config("energy")["problem"]
    assert Counter(case["label"] for case in cases) == dict.fromkeys(
        ["L2", "L1", "Exact TV", "Inpainting"], 16
    )
    assert all(case["reference"]["source"] for case in cases)


def test_every_built_in_solver_races_wherever_it_can():
    for case in suite_config("energy")["problem"][::4]:
        keys = {key: case[key] for key in ("a", "b", "epsilon", "fidelity", "tv") if key in case}
        mask = [[0, 1], [0, 0]] if case["type"] == "inpaint" else None
        problem = dg.Problem([[0.0, 1.0], [0.5, 0.2]], mask=mask, **keys)
        able = {
            name
            for name in dg.solvers()
            if dg.solve(problem, name, max_iterations=1).status != "skipped"
        }
        able.remove("halm")  # It came after version 1, which stays as it is.
        assert {solver["type"] for solver in case["solvers"]} == able, case["label"]


def run_auto(elastica, *options):
    settings = [
        'problem.solvers=[{"type": "auto"}]',
        "timing=off",
        "stop.target=1e-5",
        "stop.max_seconds=null",
        "stop.max_iterations=80",
    ]
    changes = [word for setting in settings for word in ("--set", setting)]
    elastica(["run", SUITE / "energy.json", "--threads", "1", *changes, *options])
    return rows_of("out/energy/runs.csv")


def test_the_stored_energies_are_those_of_the_cases(elastica):
    """Fails if the pictures, the resizing, the noise or V change. That needs another version."""
    runs = run_auto(elastica)
    assert len(runs) == 64
    for run in runs:
        # With the smallest weight of curvature and the largest ε, local minima hardly differ.
        easy = (run["problem"], run["b"], run["epsilon"]) in {
            ("L2", "0.02", "0.0001"),
            ("L1", "0.04", "0.01"),
            ("Exact TV", "0.02", "0.01"),
            ("Inpainting", "0.002", "0.01"),
        }
        # Elsewhere auto may end in a neighbouring minimum, a little below the lowest known.
        low, high = (-1e-9, 2e-4) if easy else (-1e-3, 2e-2)
        assert low < float(run["gap"]) < high, run["case_label"]


def test_the_quick_profile_keeps_each_setting_and_each_picture(elastica):
    runs = run_auto(elastica, "--profile", "quick")
    settings = {(run["problem"], run["a"], run["b"], run["epsilon"]) for run in runs}
    assert len(runs) == len(settings) == 16
    assert list(Counter(run["image"] for run in runs).values()) == [2] * 8


@pytest.mark.parametrize("name", ["energy", "quality", "tuning"])
def test_the_configs_are_valid(elastica, name):
    assert "r001" in elastica(["run", SUITE / f"{name}.json", "--dry-run"]).stdout
