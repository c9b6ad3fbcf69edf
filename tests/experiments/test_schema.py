"""The JSON Schema against the parser, and against the configs that come with the project."""

import copy
import json
import random
from pathlib import Path

import jsonschema
import pytest

ROOT = Path(__file__).parents[2]
IMAGE = str(ROOT / "data/mri.png")

FULL = {
    "version": 1,
    "seed": [1, 2],
    "threads": 1,
    "repetitions": 2,
    "problem": [
        {
            "type": "inpaint",
            "image": IMAGE,
            "size": "20x12",
            "fit": "crop",
            "loss": 0.5,
            "noise": {"type": "gaussian", "sigma": 0.1},
            "a": {"tune": [0.1, 1]},
            "epsilon": 0.1,
            "stop": {"target": 0.1},
        },
        {"type": "square", "level": 3, "a": 1, "tv": "exact"},
    ],
    "solvers": [{"type": "dg", "tau": [0.1], "ordering": "block"}, {"type": "lbfgs", "memory": 3}],
    "reference": {"solvers": {"type": "dg"}, "max_iterations": 5},
    "tuning": {"metric": "psnr", "solver": {"type": "dg", "tau": 1}},
    "save": ["png"],
}
REMOVE = object()


def mutants(node):
    """Copies of the node with one value removed or replaced, or one unknown key added."""
    if isinstance(node, dict):
        yield node | {"unknown": 1}
    keys = node if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else []
    for key in keys:
        for value in [REMOVE, -1, 0, 1.5, "word", [], [node[key]], *mutants(node[key])]:
            changed = copy.copy(node)
            if value is REMOVE:
                del changed[key]
            else:
                changed[key] = value
            yield changed


# What no schema can know: the files on disk, the order of two numbers, where solvers are given.
BEYOND_A_SCHEMA = ["cannot be read", "lower end first", ": solvers: missing"]


def test_the_schema_and_the_parser_agree(elastica):
    schema = json.loads(elastica("schema").stdout)
    jsonschema.Draft202012Validator.check_schema(schema)
    validator = jsonschema.Draft202012Validator(schema)
    verdicts = []
    for config in [FULL, *random.Random(1).sample(list(mutants(FULL)), 150)]:
        Path("mutant.json").write_text(json.dumps(config))
        done = elastica("run mutant.json --dry-run", status=None)
        assert done.returncode in (0, 2), done.stderr
        if not any(fault in done.stderr for fault in BEYOND_A_SCHEMA):
            verdicts.append(done.returncode == 0)
            assert validator.is_valid(config) == verdicts[-1], (config, done.stderr)
    assert verdicts.count(True) > 20
    assert verdicts.count(False) > 80


def test_the_copy_for_editors_is_current(elastica):
    shipped = (ROOT / "configs/schema/config.schema.json").read_text()
    current = elastica("schema").stdout
    cure = "run: build/elastica schema > configs/schema/config.schema.json"
    if shipped != current:
        pytest.fail(cure)


@pytest.mark.parametrize("path", sorted(ROOT.glob("configs/[ep]*/**/*.json")), ids=lambda p: p.stem)
def test_shipped_configs_pass_both(elastica, path):
    config = json.loads(path.read_text())
    jsonschema.Draft202012Validator(json.loads(elastica("schema").stdout)).validate(config)
    profile = ["--profile=quick"] if "profiles" in config else []
    assert "r001" in elastica(["run", path, "--dry-run", *profile]).stdout
