"""Which runs a verdict may rest on, and how the paper's views group them."""

import math
from collections.abc import Callable, Iterable

from ..costs import Bounds
from ..formats import scientific
from ..judging.verdicts import EQUAL_RATIOS, Expect, Finding, judge
from ..results import Experiment, Run, by_sample, grouped

# A config marks by the label what the paper lacks, and a reading of it that does not work.
_NOT_JUDGED = ("(ours)", "(not judged)")


def is_judged(run: Run) -> bool:
    return not any(mark in run.series for mark in _NOT_JUDGED)


def judged_runs(experiment: Experiment) -> list[Run]:
    return [run for run in experiment.runs if is_judged(run)]


def judge_samples(
    runs: Iterable[Run],
    figure: Callable[[list[Run]], float],
    expect: Expect,
    equal: Bounds = EQUAL_RATIOS,
    *,
    must_settle: bool = False,
) -> Finding:
    """`figure` is of one sample's runs. A sample with a flagged or a cut run has none."""

    def is_sound(run: Run) -> bool:
        return not run.flagged and (run.settled or not must_settle)

    samples = by_sample(runs).items()
    figures = {s: figure(own) if all(map(is_sound, own)) else math.nan for s, own in samples}
    return judge(figures, expect, equal)


def by_variant(experiment: Experiment) -> dict[str, list[Run]]:
    """The paper's set-up under "", and each problem that `plot.variants` names under its label."""
    variants = experiment.plot_options.get("variants", [])
    found = grouped(experiment.runs, lambda r: r.text("problem") * (r.text("problem") in variants))
    return {"": []} | found


def first_of(runs: Iterable[Run], solver: str) -> Run | None:
    return next((run for run in runs if run.solver == solver), None)


def by_epsilon(runs: Iterable[Run]) -> dict[str, list[Run]]:
    return grouped(runs, lambda run: scientific(run.number("epsilon")))


def sample_note(experiment: Experiment) -> str:
    """For a caption; empty where there is one sample."""
    samples = experiment.samples
    if len(samples) == 1:
        return ""
    pictures, seeds = (len(set(each)) for each in zip(*samples, strict=True))
    return f" Medians over {pictures} pictures{f' × {seeds} seeds' * (seeds > 1)}."
