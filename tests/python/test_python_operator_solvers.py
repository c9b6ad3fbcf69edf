"""Outside solvers get K and its adjoint once they say that they take operators, and not before."""

import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

import elastica_dg as dg

RELEASED = Path(__file__).parents[1] / "released/0.2.0"

# Each takes two steps u ← u − ½ Kᵀ(Ku − g).
PYTHON = """
def solve(problem, u, report):
    K = problem.operator
    while report(u := u - 0.5 * K.adjoint(K.apply(u) - problem.data)):
        pass
"""
DECLARATION = "solve.takes_operators = True\n"
MATLAB = """function mine(problem, u, report)
  K = problem.operator;
  going = true;
  while going
    u = u - 0.5 * K.adjoint(K.apply(u) - problem.data);
    going = report(u);
  end
end
"""
PROGRAM = f"""#!{sys.executable}
import os, sys
import numpy as np

def ask(line):
    print(line, flush=True)
    return input()

print("operators", flush=True)
os.chdir(sys.argv[1])
u, data = np.load("u.npy"), np.load("data.npy")
answer = ask("ready")
while answer == "go":
    np.save("x.npy", u)
    ask("apply")
    np.save("y.npy", np.load("y.npy") - data)
    ask("adjoint")
    u -= 0.5 * np.load("x.npy")
    np.save("u.npy", u)
    answer = ask("iterate")
"""
NEEDS_OCTAVE = pytest.mark.skipif(not shutil.which("octave"), reason="Octave is not installed")


@pytest.fixture(params=["blur", "zoom", "matrix"])
def problem(request):
    random = np.random.default_rng(1)
    operator, data_shape = {
        "blur": (dg.Blur(random.random((2, 3)), (6, 8), "periodic"), (6, 8)),
        "zoom": (dg.Zoom(2, (6, 8)), (3, 4)),
        "matrix": (random.random((10, 48)) / 20, (2, 5)),
    }[request.param]
    return dg.Problem(random.random(data_shape), operator=operator, shape=(6, 8), a=0.1)


def written(folder, name, source):
    file = folder / name
    file.write_text(source)
    file.chmod(0o755)
    return file


def function_in(source):
    names = {}
    exec(source, names)
    return names["solve"]


@pytest.mark.parametrize(
    ("name", "source"),
    [
        (None, PYTHON + DECLARATION),
        ("mine.py", PYTHON + DECLARATION),
        pytest.param("mine.m", "% takes_operators\n" + MATLAB, marks=NEEDS_OCTAVE),
        ("mine", PROGRAM),
    ],
    ids=["function", "python", "matlab", "program"],
)
def test_a_solver_that_declares_it_gets_the_operator(tmp_path, problem, name, source):
    solver = written(tmp_path, name, source) if name else function_in(source)
    u = np.zeros(problem.shape)
    result = dg.solve(problem, solver, start=u, max_iterations=2)
    for _ in range(2):
        u = u - 0.5 * problem.operator.adjoint(problem.operator.apply(u) - problem.data)
    assert result.status == "max_iterations", result.message
    np.testing.assert_allclose(result.image, u, atol=1e-14)


@pytest.mark.parametrize(
    ("name", "source"),
    [
        (None, PYTHON),
        ("steps.py", (RELEASED / "steps.py").read_text()),
        pytest.param("mine.m", MATLAB, marks=NEEDS_OCTAVE),
        ("still", (RELEASED / "still").read_text()),
        ("tripped", "#!/bin/sh\necho the data has the wrong size >&2\nexit 1\n"),
    ],
    ids=["function", "python", "matlab", "program", "program that trips"],
)
def test_any_other_is_skipped(tmp_path, problem, name, source):
    result = dg.solve(problem, written(tmp_path, name, source) if name else function_in(source))
    assert result.status == "skipped"
    assert "takes no forward operator" in result.message
