"""Makes the same-task track: tunes the built-in solvers as `elastica race` tunes a user's."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median

import shapes_and_masks
import tasks
from definition import Json, tune
from harness import Harness, Row
from tasks import TASKS, Task

_SETTLE = 1e-4
# Counts end the runs that give the stored qualities, so that these do not depend on the machine.
_COUNTED = {"settle": _SETTLE, "max_iterations": 1000}
_TIMED = {"settle": _SETTLE, "max_seconds": tasks.SECONDS, "max_iterations": 10**6}

Entry = tuple[Task, Json]  # A task, and a solver with its ranges.
Targets = dict[str, list[float]]  # For each task, a PSNR for each of its tuning pictures.


def _files(harness: Harness, task: Task, names: tuple[str, ...]) -> list[str]:
    if task.is_drawn:
        return [f"{tasks.DRAWINGS}/{name}.png" for name in names]
    return list(harness.on_pictures(names, tasks.SIZE)["image"])


def _problem(harness: Harness, task: Task, a: object, b: object) -> Json:
    pictures = {"image": _files(harness, task, task.pictures), "size": tasks.SIZE, "fit": "resize"}
    return {"label": task.label} | task.keys | {"a": a, "b": b, "epsilon": task.epsilon} | pictures


def _open_problem(harness: Harness, task: Task, **tuning: object) -> Json:
    """With its weights still to be tuned."""
    tuning = {"images": _files(harness, task, task.tuning_pictures)} | tuning
    return _problem(harness, task, tune(*task.a), tune(*task.b)) | {"tuning": tuning}


def _untuned(solver: Json) -> Json:
    """For the weights' trials: each key at the middle of its range, where its search starts."""

    def middle(low: float, high: float) -> float:
        return float(f"{math.sqrt(low * high) if high >= 10 * low else (low + high) / 2:.3g}")

    return solver | {key: middle(*value["tune"]) for key, value in _ranges(solver).items()}


def _ranges(solver: Json) -> Json:
    return {key: value for key, value in solver.items() if isinstance(value, dict)}


def _tuning_targets(harness: Harness, entries: Sequence[Entry]) -> Targets:
    """Tunes the weights. A target is the last margin below the median PSNR, as in the race."""
    problems = [
        _open_problem(harness, task, solver=_untuned(solver))
        | {"image": _files(harness, task, task.tuning_pictures)[0], "solvers": [_untuned(solver)]}
        for task, solver in entries
    ]
    stop = _COUNTED | {"max_iterations": 0}  # Only the trials matter.
    config = {"stop": stop, "tuning": tasks.TUNING, "save": [], "problem": problems}
    labels = {run["case"]: run["problem"] for (run,) in harness.run("task_weights", config)}
    reached = defaultdict(list)
    for trial in harness.rows("task_weights", "tuning.csv"):
        if trial["chosen"] == "1":
            reached[labels[trial["case"]], Path(trial["image"]).stem].append(float(trial["psnr"]))
    return {
        task.label: [
            round(median(reached[task.label, picture]) - tasks.MARGINS[-1], 2)
            for picture in task.tuning_pictures
        ]
        for task in TASKS
    }


def _tuned_runs(
    harness: Harness, entries: Sequence[Entry], targets: Targets
) -> Iterator[list[Row]]:
    """Tunes the solvers' keys too. For each entry, its runs on the judged pictures."""
    problems = [
        _open_problem(harness, task, solver=_untuned(solver), target_psnr=targets[task.label])
        | {"solvers": [solver]}
        for task, solver in entries
    ]
    config = {"stop": _COUNTED, "tuning": tasks.TUNING, "save": [], "problem": problems}
    cases = iter(harness.run("task_keys", config))
    return ([next(cases)[0] for _ in task.pictures] for task, _ in entries)


def _quick_profile(harness: Harness) -> Json:
    firsts = {
        f"problem.{task.label}.image": _files(harness, task, task.pictures)[0] for task in TASKS
    }
    return {"stop.max_seconds": tasks.QUICK_SECONDS} | firsts


def task_configs(harness: Harness) -> dict[str, Json]:
    shapes_and_masks.draw(harness.suite / tasks.DRAWINGS, tasks.SIZE)
    entries = [(task, solver) for task in TASKS for solver in tasks.solvers_to_tune(task)]
    targets = _tuning_targets(harness, entries)
    problems = []
    reached: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for (task, solver), runs in zip(entries, _tuned_runs(harness, entries, targets), strict=True):
        chosen = {key: float(runs[0][key]) for key in ("a", "b", *_ranges(solver))}
        problem = _problem(harness, task, chosen.pop("a"), chosen.pop("b"))
        problems.append(problem | {"solvers": [solver | chosen]})
        for picture, run in zip(task.pictures, runs, strict=True):
            reached[task.label][picture].append(float(run["psnr"]))
    # The median, as the best would be a lucky local minimum that no other method can reach.
    qualities = {
        label: {picture: round(median(each), 2) for picture, each in pictures.items()}
        for label, pictures in reached.items()
    }
    common = {"stop": _TIMED, "save": ["png", "inputs"]}
    quick = _quick_profile(harness)
    quick_tuning = {f"tuning.{key}": value for key, value in tasks.QUICK_TUNING.items()}
    return {
        "task": {
            "title": "Same task",
            "description": f"Any method restores pictures of {tasks.SIZE} × {tasks.SIZE} pixels, "
            "with its own discretisation and its own weights. All methods were tuned on other "
            "pictures, with the same number of trials for each weight and key. A picture's stored "
            "quality is the median of the PSNRs at which the built-in solvers end.",
            **common,
            "plot": {"margins": list(tasks.MARGINS), "quality": qualities},
            "profiles": {"quick": quick},
            "problem": problems,
        },
        "task_entrant": {
            "title": "Same task, for one more solver",
            "description": "The tasks of task.json, with the ranges and the trials that gave the "
            "built-in solvers their weights. `elastica race` adds the solver.",
            **common,
            "tuning": tasks.TUNING,
            "profiles": {"quick": quick | quick_tuning},
            "problem": [
                _open_problem(harness, task, target_psnr=targets[task.label]) for task in TASKS
            ],
        },
    }
