"""Every key of a problem reaches the store's key, the CSV, outside solvers and Python."""

import inspect
import json
import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest

import elastica_dg as dg
from elastica_dg import _core

# These say how a problem is solved or named, not what it is.
METHOD_KEYS = {"type", "label", "solvers", "stop", "reference", "tuning", "timing"}

NOISE = {"type": "gaussian", "sigma": 0.1}

# A problem of each type, and another value for each key. A new key or type must be added here.
PROBLEMS = {
    "denoise": {"image": "one.npy", "size": 8, "noise": NOISE},
    "inpaint": {"image": "one.npy", "size": 8, "loss": 0.5},
    "deblur": {
        "image": "one.npy",
        "size": 8,
        "kernel": {"type": "disc", "radius": 1},
        "noise": NOISE,
    },
    "zoom": {"image": "one.npy", "size": 8, "factor": 2, "noise": NOISE},
    "square": {"level": 3},
}
MODEL = {"a": 0.25, "b": 0.125, "epsilon": 0.5, "fidelity": "l1", "tv": "exact"}
OTHER = MODEL | {
    "image": "two.npy",
    "truth": "two.npy",
    "mask": "holes.npy",
    "start": "black",
    "size": 6,
    "fit": "resize",
    "noise": {"type": "gaussian", "sigma": 0.2},
    "loss": 0.25,
    "level": 2,
    "kernel": {"type": "disc", "radius": 2},
    "boundary": "periodic",
    "factor": 4,
}


def problem_keys(schema):
    """The keys of each type of problem, wherever the schema has them."""
    if isinstance(schema, dict):
        keys = schema.get("properties", {})
        if "epsilon" in keys and "type" in keys:
            yield keys["type"]["enum"][0], set(keys) - METHOD_KEYS
        schema = list(schema.values())
    if isinstance(schema, list):
        for part in schema:
            yield from problem_keys(part)


def test_each_key_of_a_problem_is_in_the_stores_key_and_the_csv(command):
    random = np.random.default_rng(1)
    for name in ["one", "two"]:
        np.save(name, random.random((12, 12)))
    np.save("holes", np.eye(12))
    types = dict(problem_keys(json.loads(command("schema").stdout)))
    assert set(types) == set(PROBLEMS)

    def run(problem):
        problem = {key: value for key, value in problem.items() if value is not None}
        config = {"problem": problem, "solvers": {"type": "dg"}, "stop": {"max_iterations": 1}}
        Path("c.json").write_text(json.dumps(config))
        return dg.run("c.json", threads=1)

    for kind, keys in types.items():
        shutil.rmtree("out", ignore_errors=True)
        problem = PROBLEMS[kind] | {"type": kind, "a": 0.1}
        before = run(problem).runs[0]
        for key in sorted(keys):
            experiment = run(
                problem | {key: OTHER[key]} | ({"loss": None} if key == "mask" else {})
            )
            assert experiment.computed == 1, f"{key} is not in the store's key"
            row = experiment.runs[0]
            columns = [name for name in row if name.split(".")[0] == key]
            assert any(row[name] != before.get(name) for name in columns), (
                f"{key} is not in the CSV"
            )


def test_python_takes_and_gives_each_field_of_the_model():
    assert set(_core.default_model()) == {*MODEL, "spacing"}
    assert set(MODEL) <= set(inspect.signature(dg.Problem).parameters)
    problem = pickle.loads(pickle.dumps(dg.Problem(np.eye(3), **MODEL)))
    assert {name: getattr(problem, name) for name in MODEL} == MODEL
    assert pickle.loads(pickle.dumps(dg.Problem.square(3, a=1))).spacing == 1 / 8


@pytest.mark.parametrize("name", _core.default_model())
def test_a_solver_in_a_file_gets_each_field_of_the_model(tmp_path, name):
    file = tmp_path / "teller.py"
    file.write_text(
        f"def solve(problem, u, report):\n    raise NotImplementedError(problem.{name})\n"
    )
    problem = dg.Problem.square(3, a=1) if name == "spacing" else dg.Problem(np.eye(3), **MODEL)
    assert dg.solve(problem, file).message == str(getattr(problem, name))
