"""Problems with a forward operator, and the regulariser alone."""

import pickle

import numpy as np
import pylops
import pytest
from scipy import ndimage, sparse
from scipy.sparse.linalg import LinearOperator, aslinearoperator

import elastica_dg as dg

SHAPE = (14, 18)
WEIGHTS = {"a": 0.01, "b": 0.002, "epsilon": 1e-2}
KERNEL = np.random.default_rng(1).random((4, 3))
TRUTH = np.kron(np.random.default_rng(2).random((2, 3)), np.ones((7, 6)))
BLUR = dg.Blur(KERNEL, SHAPE)
DATA = BLUR.apply(TRUTH)
MATRIX = np.array([BLUR.apply(unit) for unit in np.eye(TRUTH.size)]).T


@pytest.mark.parametrize(("boundary", "mode"), [("reflect", "reflect"), ("periodic", "wrap")])
@pytest.mark.parametrize("size", [(1, 1), (2, 5), (5, 4), (6, 6), (26, 27)])
def test_blur_is_scipys_convolution(boundary, mode, size):
    random = np.random.default_rng(3)
    kernel, u = random.random(size), random.random((31, 29))
    expected = ndimage.convolve(u, kernel / kernel.sum(), mode=mode)
    np.testing.assert_allclose(dg.Blur(kernel, u.shape, boundary).apply(u), expected, atol=1e-13)


def test_the_gaussian_is_scipys():
    blurred = dg.Blur(dg.gaussian_kernel(1.3), SHAPE).apply(TRUTH)
    np.testing.assert_allclose(blurred, ndimage.gaussian_filter(TRUTH, 1.3), atol=1e-14)


@pytest.mark.parametrize(
    "wrap", [np.asarray, sparse.csr_array, sparse.coo_matrix, aslinearoperator, pylops.MatrixMult]
)
@pytest.mark.parametrize("data", [DATA, DATA.ravel()], ids=["image", "vector"])
def test_any_form_of_an_operator_gives_the_same_minimum(wrap, data):
    ours = dg.solve(dg.Problem(data, operator=BLUR, **WEIGHTS), tolerance=1e-12)
    problem = dg.Problem(data, operator=wrap(MATRIX), shape=SHAPE, **WEIGHTS)
    assert problem.data.shape == problem.mask.shape == data.shape
    theirs = dg.solve(problem, tolerance=1e-12)
    assert theirs.image.shape == SHAPE
    assert theirs.energy == pytest.approx(ours.energy, rel=1e-7)
    assert "columns" in dg.solve(problem, "dg").message


@pytest.mark.parametrize("scale", [1e-3, 1e3])
def test_auto_follows_the_scale_of_an_operator(scale):
    def solved(by):
        weights = WEIGHTS | {"a": by**2 * WEIGHTS["a"], "b": by**2 * WEIGHTS["b"]}
        return dg.solve(dg.Problem(by * DATA, operator=by * MATRIX, shape=SHAPE, **weights))

    np.testing.assert_allclose(solved(scale).image, solved(1).image, atol=1e-3)
    assert solved(scale).work < 1.5 * solved(1).work


def test_the_energy_is_the_misfit_plus_the_regulariser():
    zoom = dg.Zoom(2, SHAPE)
    small = TRUTH.reshape(7, 2, 9, 2).mean((1, 3))
    problem = dg.Problem(small + 0.1, operator=zoom, **WEIGHTS)
    regulariser = dg.Regulariser(**WEIGHTS)
    assert problem.energy(TRUTH) == pytest.approx(small.size * 0.01 + regulariser(TRUTH))
    np.testing.assert_allclose(problem.gradient(TRUTH), regulariser.gradient(TRUTH) - 0.05)


@pytest.mark.parametrize("operator", [BLUR, sparse.csr_array(MATRIX)])
def test_a_pickled_problem_keeps_its_operator(operator):
    problem = dg.Problem(DATA, operator=operator, shape=SHAPE, **WEIGHTS)
    assert pickle.loads(pickle.dumps(problem)).energy(TRUTH) == problem.energy(TRUTH)


def functions(matvec=MATRIX.dot, rmatvec=MATRIX.T.dot):
    return LinearOperator(MATRIX.shape, matvec, rmatvec, dtype=float)


@pytest.mark.parametrize(
    ("operator", "shape", "fault"),
    [
        (functions(rmatvec=MATRIX.dot), SHAPE, "adjoint is wrong"),
        (functions(rmatvec=None), SHAPE, "adjoint is not defined"),
        (functions(matvec=lambda u: MATRIX @ u + 1), SHAPE, "adjoint is wrong"),
        (MATRIX * 1j, SHAPE, "complex"),
        (MATRIX * 0, SHAPE, "operator is zero"),
        (MATRIX, (14, 17), r"must be \(252, 238\)"),
        (MATRIX, None, "shape is missing"),
        (pylops.Identity(SHAPE[::-1]), SHAPE, r"takes \(18, 14\)"),
        (BLUR, (18, 14), r"takes \(14, 18\)"),
        (dg.Zoom(2, SHAPE), None, "the data is 18×14 but what the operator gives is 9×7"),
        (print, SHAPE, "give a Blur"),
    ],
)
def test_a_wrong_operator_is_named(operator, shape, fault):
    with pytest.raises(ValueError, match=fault):
        dg.Problem(DATA, operator=operator, shape=shape, **WEIGHTS)


def test_an_operators_exception_reaches_the_caller():
    broken = []

    def matvec(u):
        if broken:
            raise KeyError("mine")
        return MATRIX @ u

    problem = dg.Problem(DATA, operator=functions(matvec), shape=SHAPE, **WEIGHTS)
    with pytest.raises(KeyError, match="mine"):
        dg.solve(problem, callback=lambda record, u: broken.append(True), threads=2)


def test_the_prox_is_stationary_from_any_start():
    regulariser = dg.Regulariser(a=1, b=0.1, epsilon=1e-2)
    for start in [None, TRUTH]:
        u = regulariser.prox(DATA, 0.05, start=start, tolerance=1e-18)
        np.testing.assert_allclose(u + 0.05 * regulariser.gradient(u), DATA, atol=1e-7)
    with pytest.raises(ValueError, match="step is -1"):
        regulariser.prox(DATA, -1)
    with pytest.raises(ValueError, match="a is -1"):
        dg.Regulariser(a=-1)
