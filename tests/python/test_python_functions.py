"""A Python function as a solver."""

import contextlib
import functools
import runpy
import sys
import threading
import time
import types
from pathlib import Path
from signal import SIGINT, raise_signal

import numpy as np
import pytest

import elastica_dg as dg

EXAMPLES = Path(__file__).parents[2] / "examples" / "solvers"
descent = runpy.run_path(EXAMPLES / "descent_python.py")["solve"]


def config(*solvers):
    problem = {"type": "denoise", "image": dg.resource_path("data/camera.png"), "size": 16}
    problem |= {"noise": {"type": "gaussian", "sigma": 0.1}, "a": 0.1, "b": 0.01, "epsilon": 0.01}
    return {"problem": problem, "solvers": list(solvers), "stop": {"max_iterations": 5}}


@pytest.mark.parametrize("solver", [descent, EXAMPLES / "descent_python.py"])
def test_the_same_algorithm_gives_the_same_history(problem, solver):
    inside = dg.solve(problem, "gradient-descent", growth=1.2, max_iterations=30)
    outside = dg.solve(problem, solver, growth=1.2, max_iterations=30)
    assert outside.status == "max_iterations"
    energies = [[record.energy for record in run.history] for run in (outside, inside)]
    np.testing.assert_allclose(*energies, rtol=1e-12)
    assert outside.work > 30


def test_scipy_stops_though_it_ignores_false(problem):
    lbfgs = runpy.run_path(EXAMPLES / "scipy_lbfgs.py")["solve"]
    target = dg.solve(problem, "lbfgs", max_iterations=10).energy
    assert dg.solve(problem, lbfgs, memory=3, target_energy=target).status == "target"


def test_it_sees_the_problem_and_its_keys(noisy, holes):
    def look(problem, u, report, count, lambda_, word):
        assert isinstance(problem, dg.Problem)
        assert (problem.a, problem.b, problem.epsilon, problem.spacing) == (0.3, 0.2, 0.1, 1)
        assert (problem.fidelity, problem.tv) == ("l1", "exact")
        assert np.array_equal(problem.mask, holes)
        assert (list(range(count)), lambda_, word) == ([0, 1], 0.5, "é")
        u += 1
        return u

    problem = dg.Problem(noisy, a=0.3, b=0.2, epsilon=0.1, fidelity="l1", tv="exact", mask=holes)
    result = dg.solve(problem, look, count=2, lambda_=0.5, word="é")
    assert (result.message, result.iterations) == ("the solver returned", 1)
    assert np.array_equal(result.image, problem.data + 1)


@pytest.mark.parametrize(
    ("solver", "cause"),
    [
        (lambda problem, u, report: 1 / 0, "ZeroDivisionError"),
        (lambda problem, u, report: report(u * np.nan), "NaN"),
        (lambda problem, u, report: u.T, "shape (64, 48)"),
        (lambda problem, u, report: u.astype(int), "floats"),
        (lambda problem, u, report: (u, {}), "iterate alone"),
        (lambda problem, u, report: None, "without reporting"),
        (lambda problem, u: u, "TypeError"),
    ],
)
def test_a_fault_fails_the_run_and_leaves_the_last_good_iterate(problem, solver, cause):
    result = dg.solve(problem, solver)
    assert result.status == "failed"
    assert cause in result.message
    assert np.array_equal(result.image, problem.data)


def test_a_hang_fails_the_run(problem, monkeypatch):
    def stuck(problem, u, report):
        for _ in range(3000):
            with contextlib.suppress(Exception):
                time.sleep(0.01)

    monkeypatch.setenv("ELASTICA_PATIENCE", "0.05")
    result = dg.solve(problem, stuck)
    assert result.status == "failed"
    assert "hangs" in result.message


@pytest.mark.parametrize("solver", [descent, EXAMPLES / "descent_python.py"])
def test_it_gets_the_continuation_of_the_rivals(clean, holes, solver):
    problem = dg.Problem(clean, a=0.1, b=0.001, epsilon=3e-3, mask=holes)
    outside, inside, plain = (
        dg.solve(problem, name, continuation=key, max_iterations=10).energy
        for name, key in [(solver, "on"), ("gradient-descent", "on"), (descent, "off")]
    )
    assert outside == pytest.approx(inside, rel=1e-9)
    assert outside < plain


@pytest.mark.parametrize("inpainting", [False, True])
def test_a_fault_on_an_easier_problem_ends_the_run(noisy, holes, inpainting):
    calls = []

    def faulty(problem, u, report):
        calls.append(problem.epsilon)
        raise KeyError("oops")

    problem = dg.Problem(noisy, a=0.1, epsilon=1e-6, mask=holes if inpainting else None)
    result = dg.solve(problem, faulty, continuation="on")
    assert result.status == "failed" and "oops" in result.message
    assert len(calls) == 1 and calls[0] > 1e-6


def test_it_may_decline(noisy):
    result = dg.solve(dg.Problem(noisy, a=1, fidelity="l1"), descent)
    assert (result.status, result.message) == ("skipped", "needs a differentiable energy")


def test_a_kept_report_is_harmless(problem):
    kept = []
    dg.solve(problem, lambda problem, u, report: kept.append(report))
    with pytest.raises(BaseException, match=r"^$"):
        kept[0](problem.data)


def test_a_config_takes_it_with_grids_and_resumes(tmp_path):
    grid = config({"type": "mine", "growth": [1.05, 1.5]}, {"type": "gradient-descent"})
    first = dg.run(grid, out=tmp_path, solvers={"mine": descent}, jobs=2)
    slow, fast, inside = (row["energy"] for row in first.runs)
    assert slow == pytest.approx(inside, rel=1e-12)
    assert fast != slow
    assert all(row["psnr"] > 10 for row in first.history())
    assert dg.run(grid, out=tmp_path, solvers={"mine": descent}).computed == 0


def test_the_store_tells_functions_apart(tmp_path):
    def energy(function):
        experiment = dg.run(config({"type": "mine"}), out=tmp_path, solvers={"mine": function})
        return experiment.runs[0]["energy"]

    def compiled(source):
        names = {"__name__": "notebook"}
        exec(source, names)
        return names["solve"]

    def scale(problem, u, report, factor=0.1):
        return factor * u

    def closure(factor):
        return lambda problem, u, report: factor * u

    class Scale:
        def __init__(self, factor):
            self.factor = factor

        def __call__(self, problem, u, report):
            return self.factor * u

    helper = "def solve(problem, u, report): return half(u)\ndef half(u): return u * {}"
    constant = "def solve(problem, u, report): return u * FACTOR\nFACTOR = {}"
    makers = [
        closure,
        Scale,
        lambda factor: functools.partial(scale, factor=factor),
        lambda factor: compiled(helper.format(factor)),
        lambda factor: compiled(constant.format(factor)),
    ]
    for make in makers:
        assert energy(make(0.5)) != energy(make(0.6))


@pytest.mark.parametrize("source", ["import steps as s", "from steps import s"])
def test_the_store_follows_helpers_in_the_users_other_modules(tmp_path, monkeypatch, source):
    def computed(factor):
        steps = types.ModuleType("steps")
        steps.__file__ = str(tmp_path / "steps.py")
        half = f"lambda u: np.multiply(u, {factor})"
        exec(f"import numpy as np\nhalf = {half}\nclass s: half = {half}", vars(steps))
        monkeypatch.setitem(sys.modules, "steps", steps)
        names = {"__name__": "notebook"}
        exec(f"{source}\ndef mine(problem, u, report): return s.half(u)", names)
        return dg.run(config({"type": "mine"}), out=tmp_path, solvers=[names["mine"]]).computed

    assert [computed(0.5), computed(0.5), computed(0.6)] == [1, 0, 1]


@pytest.mark.parametrize("extra", [np.float64(3), {"x": 1}, (1, np.eye(2))])
def test_what_is_returned_after_reporting_need_not_be_an_iterate(problem, extra):
    result = dg.solve(problem, lambda problem, u, report: report(u / 2) and extra)
    assert (result.status, result.iterations) == ("converged", 1)


def test_ctrl_c_reaches_a_function_that_never_reports(tmp_path):
    finished = threading.Event()

    def stuck(problem, u, report):
        raise_signal(SIGINT)
        for _ in range(3000):
            time.sleep(0.01)
        finished.set()

    with pytest.raises(KeyboardInterrupt):
        dg.run(config({"type": "stuck"}), out=tmp_path, solvers=[stuck])
    with pytest.raises(KeyboardInterrupt):
        dg.solve(dg.Problem(np.eye(2), a=1), stuck)
    assert not finished.is_set()


def test_the_history_has_psnr_where_the_truth_is_given(problem, clean):
    result = dg.solve(problem, max_iterations=3, truth=clean)
    assert result.history[0].psnr == pytest.approx(
        -10 * np.log10(np.mean((problem.data - clean) ** 2))
    )
    assert result.history[-1].psnr == dg.psnr(result.image, clean)
    assert dg.solve(problem, max_iterations=1).history[1].psnr is None
