import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import elastica_dg as dg


@pytest.fixture
def config(command, noisy):
    """A small config, also saved as small.json in the working folder."""
    np.save("noisy.npy", noisy)
    content = {
        "name": "small",
        "problem": {"type": "denoise", "image": "noisy.npy", "a": 0.13, "b": 0.02, "epsilon": 1e-2},
        "solvers": [
            {"type": "dg", "tau": 0.1, "ordering": "red-black", "label": "=1"},
            {"type": "lbfgs", "label": "2"},
        ],
        "stop": {"max_iterations": 6},
    }
    Path("small.json").write_text(json.dumps(content))
    return content


def test_solve_run_and_the_command_give_identical_numbers(command, config, problem):
    command("run", "small.json", "--out", "command")
    experiment = dg.run("small.json", out="python")
    command("verify", "python", "--against", "command")

    result = dg.solve(problem, "dg", tau=0.1, ordering="red-black", max_iterations=6)
    row = experiment.runs[0]
    assert row["energy"] == result.energy
    assert_array_equal(np.load(f"command/small/images/{row['run']}.npy"), result.image)


def test_rows_have_numbers_as_numbers_and_labels_as_given(config):
    first, second = dg.run(config).runs
    assert (first["label"], second["label"]) == ("=1", "2")
    assert (first["iterations"], first["tau"], first["psnr"]) == (6, 0.1, None)


def test_python_resumes_what_the_command_began(command, config):
    command("run", "small.json")
    again = dg.run("small.json")
    assert (again.computed, again.reused) == (0, 2)
    assert dg.run("small.json", force=True).computed == 2


def test_overrides_take_paths_and_numpy_values(config):
    lines = []
    overrides = {"problem.a": np.array([0.1, 0.2]), "problem.image": Path("noisy.npy")}
    experiment = dg.run(config, overrides=overrides, log=lines.append)
    assert [row["a"] for row in experiment.runs] == [0.1, 0.1, 0.2, 0.2]
    assert len(lines) >= 4


def test_a_bad_config_is_a_value_error(config):
    with pytest.raises(ValueError, match="max_iterations"):
        dg.run({**config, "stop": {"max_iteration": 1}})
    with pytest.raises(ValueError, match=r"absent\.json"):
        dg.run("absent.json")
    with pytest.raises(ValueError, match="cannot hold"):
        dg.run({**config, "seed": object()})


def test_a_folder_that_cannot_be_made_is_a_value_error(config):
    with pytest.raises(ValueError, match=r"noisy\.npy"):
        dg.run(config, out="noisy.npy/out")


def test_plot_and_report(config):
    folder = dg.run(config).folder
    pictures = [path for path in dg.plot(folder) if path.suffix == ".png"]
    assert pictures and all(dg.read_image(path).std() > 0 for path in pictures)
    assert "small" in dg.report("out").read_text(encoding="utf-8")


def test_the_command_passes_on_output_and_status(command):
    assert command("--version").stdout.split()[:2] == ["elastica", dg.__version__]
    assert "absent" in command("run", "absent.json", status=2).stderr
    assert "absent" in command("plot", "absent", status=2).stderr


def test_the_papers_configs_find_their_data(command):
    configs = sorted(dg.resource_path("configs/paper").glob("*.json"))
    assert configs
    command("run", "--dry-run", *configs)
