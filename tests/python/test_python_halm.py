"""`halm` against the method as it is stated, in dense matrices, and against convex optimisation."""

import numpy as np
import pytest
import scipy.optimize

import elastica_dg as dg


def gradient_matrix(rows, cols):
    def differences(n):
        matrix = np.eye(n, k=1) - np.eye(n)
        matrix[-1] = 0
        return matrix

    along = np.kron(np.eye(rows), differences(cols))
    return np.vstack([along, np.kron(differences(rows), np.eye(cols))])


def unit(vectors):
    return vectors / np.maximum(np.hypot(*vectors), 1e-300)


def plain_halm(g, a, b, alpha, iterations):
    grad = gradient_matrix(*g.shape)
    div = -grad.T
    slope = (grad @ g.ravel()).reshape(2, -1)
    n, q = unit(slope), np.hypot(*slope)
    for _ in range(iterations):
        right = 2 * g.ravel() - alpha * div @ (q * n).ravel()
        u = np.linalg.solve(2 * np.eye(g.size) - alpha * div @ grad, right)
        slope = (grad @ u).reshape(2, -1)
        bending = (grad @ (q * (div @ n.ravel()))).reshape(2, -1)
        tau = 1 / (16 * b * q.max() + alpha * q.max() ** 2)
        n = unit(n - tau * (alpha * q * (q * n - slope) - 2 * b * bending))
        q = np.maximum(0, (n * slope).sum(0) - (a + b * (div @ n.ravel()) ** 2) / alpha)
    return u.reshape(g.shape)


@pytest.mark.parametrize("shape", [(7, 11), (1, 9), (18, 3), (3, 29), (2, 16)])
@pytest.mark.parametrize(("a", "b", "alpha"), [(0.13, 0.02, 10), (0.1, 0.4, 30), (0.1, 0, 8)])
def test_the_iterates_are_the_methods(noisy, shape, a, b, alpha):
    g = noisy[: shape[0], : shape[1]]
    problem = dg.Problem(g, a=a, b=b)
    expected = plain_halm(g, a, b, alpha, 8)
    for keys in ({"alpha": alpha, "alpha_unit": "absolute"}, {"alpha": alpha / (a + b)}):
        result = dg.solve(problem, "halm", max_iterations=8, **keys)
        assert result.iterations == 8
        assert np.abs(result.image - expected).max() < 1e-10


@pytest.mark.parametrize("kind", ["denoising", "holes", "l1", "l1 holes", "operator"])
def test_it_reaches_the_minimum_for_every_data_term(kind):
    """On a rising row n is 1 throughout, and with b = 0 the energy is convex in u and q."""
    size, a, alpha = 12, 1.5, 20.0
    g = np.linspace(0, 1, size) ** 2 + np.arange(size) / 50
    known = np.arange(size) % 4 != 2 if "holes" in kind else np.ones(size, bool)
    matrix = np.eye(size)
    arguments = {"fidelity": "l1" if "l1" in kind else "l2", "mask": ~known[None]}
    if kind == "operator":
        matrix = 0.7 * matrix + 0.2 * np.eye(size, k=1)
        arguments |= {"operator": matrix, "shape": (1, size)}
    data = matrix @ g

    def energy(u, q, misfit):
        return misfit[known].sum() + a * q.sum() + alpha / 2 * ((np.diff(u) - q) ** 2).sum()

    def bounds_on_the_residual(x):
        residual = matrix @ x[:size] - data
        return np.concatenate([x[-size:] - residual, x[-size:] + residual])

    power = 1 if "l1" in kind else 2
    best = scipy.optimize.minimize(
        lambda x: energy(x[:size], x[size:-size], x[-size:] ** power),
        np.concatenate([g, np.diff(g), np.zeros(size)]),
        method="SLSQP",
        bounds=[(None, None)] * size + [(0, None)] * (2 * size - 1),
        constraints={"type": "ineq", "fun": bounds_on_the_residual},
        options={"ftol": 1e-12, "maxiter": 500},
    )
    keys = {"alpha": alpha, "alpha_unit": "absolute", "step_tolerance": 1e-11}
    problem = dg.Problem(data[None], a=a, **arguments)
    result = dg.solve(problem, "halm", start=g[None], max_iterations=10**5, history=False, **keys)
    assert result.status == "converged"
    u = result.image[0]
    q = np.maximum(0, np.diff(u) - a / alpha)
    assert energy(u, q, np.abs(matrix @ u - data) ** power) == pytest.approx(best.fun, rel=1e-6)


def test_it_restores_as_well_as_a_minimiser_of_v(clean, noisy):
    problem = dg.Problem(noisy, a=0.13, b=0.02)
    theirs, ours = dg.solve(problem, "halm"), dg.solve(problem, "dg-auto")
    assert theirs.status == "converged"
    assert ours.energy < theirs.energy < 1.1 * ours.energy
    assert abs(dg.psnr(theirs.image, clean) - dg.psnr(ours.image, clean)) < 0.7
