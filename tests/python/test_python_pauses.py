"""A user's solver may have variables besides u. It is not stopped while they move."""

import csv
import sys
from pathlib import Path

import numpy as np
import pytest

import elastica_dg as dg

HALM = Path(__file__).parents[2] / "examples/solvers/halm.py"


@pytest.fixture(autouse=True)
def own_python(monkeypatch):
    monkeypatch.setenv("ELASTICA_PYTHON", sys.executable)


def config(solver, **stop):
    problem = {
        "type": "denoise",
        "image": dg.resource_path("data/camera.png"),
        "size": 24,
        "noise": {"type": "gaussian", "sigma": 0.1},
        "a": 0.13,
        "b": 0.02,
        "epsilon": 0.1,
    }
    return {"name": "pauses", "problem": problem, "solvers": [solver], "stop": stop}


def late(problem, u, report, step=0.1):
    for _ in range(15):
        report(u)
    while report(u := u - step * problem.gradient(u)):
        pass


def climbs(problem, u, report):
    """V is above its first value for 60 iterations."""
    for k in range(1, 61):
        report(u + 0.002 * k)
    while report(u := u - 0.1 * problem.gradient(u)):
        pass


@pytest.mark.parametrize("solver", [late, climbs])
@pytest.mark.parametrize("stop", [{}, {"settle": 1e-6}, {"settle": 1e-6, "tolerance": 1e-8}])
def test_a_run_outlasts_a_pause_and_a_climb(tmp_path, solver, stop):
    both = config({"type": "lbfgs"}, **stop)
    best, mine = dg.run(both, out=tmp_path, solvers=[solver]).runs
    assert mine["status"] == "converged"
    assert mine["energy"] == pytest.approx(best["energy"], rel=1e-5)


def test_so_does_a_long_run(tmp_path):
    raced = config({"type": "lbfgs"}, target=1e-4, max_iterations=0)
    references = []
    for name in ("lbfgs", "climbs"):
        raced["reference"] = {"solvers": [{"type": name}]}
        runs = dg.run(raced, out=tmp_path, solvers=[climbs]).runs
        references.append(runs[0]["reference_energy"])
    assert references[1] == pytest.approx(references[0], rel=1e-4)


def test_so_does_a_trial(tmp_path):
    tuned = config({"type": "late", "step": {"tune": [0.01, 0.2]}}, target=1e-3)
    tuned["stop"]["tolerance"] = 1e-8
    experiment = dg.run(tuned, out=tmp_path, solvers=[late])
    with (experiment.folder / "tuning.csv").open(encoding="utf-8", newline="") as file:
        statuses = {row["status"] for row in csv.DictReader(file)}
    assert "target" in statuses and "converged" not in statuses


def test_the_halm_example_is_the_built_in_solver(noisy):
    problem = dg.Problem(noisy[:20, :31], a=0.13, b=0.02)
    example, built_in = (dg.solve(problem, solver, tolerance=0) for solver in (HALM, "halm"))
    assert (example.status, example.iterations) == ("converged", built_in.iterations)
    assert np.abs(example.image - built_in.image).max() < 1e-8


def test_the_halm_example_restores_under_the_default_stop_rule(tmp_path, holes, noisy):
    example, built_in = dg.run(
        config({"type": "mine"}) | {"solvers": [{"type": "mine"}, {"type": "halm"}]},
        out=tmp_path,
        solvers={"mine": HALM},
    ).runs
    assert example["psnr"] > example["data_psnr"] + 2
    assert example["psnr"] == pytest.approx(built_in["psnr"], abs=0.02)
    assert dg.solve(dg.Problem(noisy, a=1, mask=holes), HALM).status == "skipped"
