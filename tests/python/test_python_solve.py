import pickle

import numpy as np
import pytest
import scipy.optimize
from numpy.testing import assert_allclose, assert_array_equal

import elastica_dg as dg


def test_energy_of_a_flat_image_has_a_closed_form():
    mask = np.eye(3, 4)
    u = np.full((3, 4), 0.5)
    length = 12 * 2 * np.sqrt(0.01)

    def energy(**options):
        return dg.Problem(np.zeros((3, 4)), a=2, b=7, epsilon=0.01, **options).energy(u)

    assert_allclose(energy(), 12 * 0.25 + length)
    assert_allclose(energy(fidelity="l1"), 12 * 0.5 + length)
    assert_allclose(energy(tv="exact"), 12 * 0.25)
    assert_allclose(energy(mask=mask), 9 * 0.25 + length)


def test_square_has_its_known_minimum():
    square = dg.Problem.square(5, a=0.5, epsilon=0.01)
    assert square.shape == (32, 32)
    assert_allclose(square.energy(np.zeros(square.shape)), 0.05)


def test_gradient_matches_finite_differences_and_the_shape_given(problem, clean):
    step = 1e-6 * np.random.default_rng(4).normal(size=clean.shape)
    change = (problem.energy(clean + step) - problem.energy(clean - step)) / 2
    assert_allclose(np.sum(problem.gradient(clean) * step), change, rtol=1e-6)
    assert_array_equal(problem.gradient(clean.ravel()), problem.gradient(clean).ravel())


def test_problem_keeps_its_own_data(noisy):
    data = noisy.copy()
    problem = dg.Problem(data, a=0.1)
    data[:] = 0
    problem.data[:] = 0
    assert_array_equal(problem.data, noisy)


def test_a_problem_survives_pickling(noisy, holes):
    kinked = dg.Problem(noisy, a=0.3, b=0.2, epsilon=0.1, fidelity="l1", tv="exact", mask=holes)
    for problem in (kinked, dg.Problem.square(3, a=0.5)):
        u = problem.random_start()
        assert pickle.loads(pickle.dumps(problem)).energy(u) == problem.energy(u)


def test_random_start_fills_only_the_holes(clean, holes):
    problem = dg.Problem(clean, a=0.1, mask=holes)
    assert_array_equal(problem.random_start(1) != problem.random_start(2), holes)


@pytest.mark.parametrize("solver", sorted(dg.solvers().keys() - {"splitting", "halm"}))  # No ε.
def test_every_solver_reaches_the_minimum_that_scipy_finds(noisy, solver):
    convex = dg.Problem(noisy, a=0.1, epsilon=1e-2)
    rival = scipy.optimize.minimize(
        convex.energy_and_gradient, noisy.ravel(), jac=True, method="L-BFGS-B", tol=1e-14
    )
    result = dg.solve(convex, solver, target_energy=rival.fun * (1 + 1e-6))
    assert result.status == "target"
    assert_allclose(convex.energy(result.image), rival.fun, rtol=1.01e-6)


def test_history_and_callback_follow_the_run(problem):
    seen = []
    result = dg.solve(
        problem, "dg", tau=0.1, max_iterations=5, callback=lambda *state: seen.append(state)
    )
    assert (result.status, result.iterations) == ("max_iterations", 5)
    assert [record.iteration for record in result.history] == list(range(6))
    assert result.history[-1].tau == 0.1
    for kept, (record, u) in zip(result.history, seen, strict=True):
        assert kept.energy == record.energy
        assert_allclose(record.energy, problem.energy(u))
        assert_allclose(kept.gradient_norm, np.linalg.norm(problem.gradient(u)))
    assert_array_equal(seen[0][1], problem.data)
    assert_array_equal(seen[-1][1], result.image)


def test_the_default_solver_is_auto(problem):
    assert_array_equal(
        *(dg.solve(problem, *name, max_iterations=3).image for name in ([], ["auto"]))
    )


def test_history_can_be_left_out(problem):
    assert dg.solve(problem, max_iterations=2, history=False).history == []


@pytest.mark.parametrize("solver", dg.solvers())
def test_callback_can_cancel_or_raise(problem, solver):
    result = dg.solve(problem, solver, callback=lambda record, _: record.iteration < 2)
    assert (result.status, result.iterations) == ("cancelled", 2)
    with pytest.raises(ZeroDivisionError):
        dg.solve(problem, solver, callback=lambda record, _: 1 / (2 - record.iteration) > 0)


def test_lambda_is_written_with_an_underscore(problem):
    def last_tau(factor):
        result = dg.solve(problem, "dg-adapt", tau=1e-4, lambda_=factor, max_iterations=3)
        return result.history[-1].tau

    assert last_tau(1.5) > last_tau(1.1)


def test_a_solver_that_cannot_take_the_problem_says_why(noisy):
    kinked = dg.Problem(noisy, a=0.5, fidelity="l1")
    result = dg.solve(kinked, "lbfgs")
    assert not kinked.smooth and result.status == "skipped" and result.message


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ({"solver": "newton"}, "dg-auto"),
        ({"solver": "dg", "tau": -1}, "tau"),
        ({"solver": "dg", "tau": [1, 2]}, "tau"),
        ({"solver": "dg", "tua": 1}, "tua"),
        ({"solver": "dg", "ordering": "spiral"}, "natural"),
        ({"start": np.zeros((64, 48))}, r"start.*\(48, 64\)"),
        ({"start": np.full((48, 64), np.nan)}, "start"),
        ({"max_iterations": 2**40}, "max_iterations"),
        ({"tolerance": -1}, "tolerance"),
        ({"max_seconds": float("nan")}, "max_seconds"),
        ({"target_energy": float("nan")}, "target_energy"),
        ({"threads": 0}, "threads"),
    ],
)
def test_bad_options_are_value_errors(problem, options, named):
    with pytest.raises(ValueError, match=named):
        dg.solve(problem, **options)


@pytest.mark.parametrize(
    "options",
    [{"a": -1}, {"a": "1"}, {"epsilon": 0}, {"fidelity": "l3"}, {"tv": 1}, {"mask": [[1]]}],
)
def test_bad_problems_are_value_errors(noisy, options):
    with pytest.raises(ValueError, match=rf"\b{next(iter(options))}\b"):
        dg.Problem(noisy, **{"a": 0.1, **options})
