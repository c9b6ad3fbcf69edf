"""Version 2 of the suite is as docs/reference/race.md says, and its stored values fit."""

import importlib.util
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from suite_files import TOP, TWO_TRACKS, rows_of, suite_config

import elastica_dg as dg


def config(name):
    return suite_config(name, TWO_TRACKS)


def without(problem, *keys):
    return {key: value for key, value in problem.items() if key not in keys}


def test_no_solver_is_tuned_on_a_picture_that_judges_it():
    tasks, energy = config("task_entrant")["problem"], config("energy")
    judged = {image for task in tasks for image in task["image"]}
    judged |= {case["image"] for case in energy["problem"]}
    tuned_on = {image for each in (*tasks, energy) for image in each["tuning"]["images"]}
    assert {Path(image).stem for image in tuned_on} == {"camera", "flower", "slopes", "arcs"}
    assert not judged & tuned_on


def test_a_users_solver_gets_the_tasks_and_the_ranges_of_the_built_in_ones():
    entrant, built_in = config("task_entrant"), config("task")
    tasks = {task["label"]: task for task in entrant["problem"]}
    assert len(tasks) == 8
    assert entrant["stop"] == built_in["stop"]
    for problem in built_in["problem"]:
        task = tasks[problem["label"]]
        assert without(problem, "a", "b", "solvers") == without(task, "a", "b", "tuning")
        assert all(task[key]["tune"][0] <= problem[key] <= task[key]["tune"][1] for key in "ab")


def test_every_built_in_solver_takes_every_task_that_it_can():
    entered = {}
    for problem in config("task")["problem"]:
        entered.setdefault(problem["label"], set()).add(problem["solvers"][0]["type"])
    data = [[0.0, 1.0], [0.5, 0.2]]
    for task in config("task_entrant")["problem"]:
        keys = {"fidelity": task.get("fidelity", "l2"), "a": 0.1, "b": 0.1}
        if task["type"] == "inpaint":
            keys["mask"] = [[0, 1], [0, 0]]
        if task["type"] in ("zoom", "deblur"):
            keys["operator"] = dg.Zoom(2, (4, 4))
        problem = dg.Problem(data, **keys)
        runs = {name: dg.solve(problem, name, max_iterations=1) for name in dg.solvers()}
        assert entered[task["label"]] == {n for n, run in runs.items() if run.status != "skipped"}


def test_the_energy_track_has_cases_of_version_1_with_their_energies():
    def essence(case):
        return without(case, "solvers", "tuning", "reference"), case["reference"]["energy"]

    first = [essence(case) for case in suite_config("energy")["problem"]]
    cases = config("energy")["problem"]
    assert all(essence(case) in first for case in cases)
    assert set(Counter((case["label"], case["image"]) for case in cases).values()) == {1}
    assert len(cases) == 4 * 8
    assert [without(case, "solvers") for case in cases] == config("energy_entrant")["problem"]


def test_the_stored_qualities_are_those_of_the_tasks(elastica):
    """Fails if the pictures, the masks or the noise change. That needs another version."""
    problems = config("task")["problem"]
    others = [i for i, each in enumerate(problems) if each["solvers"][0]["type"] != "auto"]
    settings = [f"problem.{i}=null" for i in reversed(others)]
    settings += ["timing=off", "stop.max_seconds=null", "stop.max_iterations=25", "save=[]"]
    changes = [word for setting in settings for word in ("--set", setting)]
    elastica(["run", TWO_TRACKS / "task.json", "--threads", "1", *changes])
    runs, qualities = rows_of("out/task/runs.csv"), config("task")["plot"]["quality"]
    assert len(runs) == 32
    for run in runs:
        assert (run["rows"], run["cols"]) == ("256", "256")
        stored = qualities[run["problem"]][Path(run["image"]).stem]
        assert stored > float(run["data_psnr"]) + 0.5
        # Across wide gaps the solvers end many dB apart.
        if run["problem"] != "Wide gaps":
            assert float(run["psnr"]) == pytest.approx(stored, abs=1), run["case_label"]


def test_the_drawings_are_those_of_their_script(tmp_path):
    spec = importlib.util.spec_from_file_location(
        "drawings", TOP / "benchmarks/race/shapes_and_masks.py"
    )
    drawings = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(drawings)
    drawings.draw(tmp_path, 256)
    shipped = sorted((TWO_TRACKS / "drawings").iterdir())
    assert [file.name for file in shipped] == sorted(file.name for file in tmp_path.iterdir())
    for file in shipped:
        with Image.open(file) as kept, Image.open(tmp_path / file.name) as drawn:
            # Another library's sine may move a point across an edge.
            assert np.mean(np.asarray(kept) != np.asarray(drawn)) < 1e-4


@pytest.mark.parametrize("name", ["energy", "energy_entrant", "task", "task_entrant"])
def test_the_quick_profile_keeps_every_family(elastica, name):
    one_solver = ["--set", 'problem.solvers=[{"type": "auto"}]']
    file = TWO_TRACKS / f"{name}.json"
    plan = elastica(["run", file, "--profile", "quick", "--dry-run", *one_solver]).stdout
    assert all(problem["label"] in plan for problem in config(name)["problem"])
