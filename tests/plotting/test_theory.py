"""The checks of the theory: their arithmetic, and that real controls break them."""

import json
import shutil
import subprocess

import numpy as np
import pytest
from made_up import PAPER_CONFIGS, claims, read_csv, run, sampled, write_csv, write_experiment

from elastica_plots.paper import read_views
from elastica_plots.paper.bounds import constants_of, slacks
from elastica_plots.results import read_experiment


def halving(gradient=1.0, **cells):
    """V - V* halves in each sweep. With a = 0, σ = L = L_max = 2."""
    excess = 0.5 ** np.arange(6)
    history = {"gradient_norm": gradient * 2 * np.sqrt(excess), "tau": np.full(6, 1 / 6)}
    model = {"a": 0, "b": 0, "fidelity": "l2", "tv": "smooth", "rows": 3, "cols": 3}
    return run(energy=1 + excess, history=history, **model | cells)


def verdicts(found):
    """Theorem 1 is checked on two energies."""
    first, *others = found
    convex, elastica = (finding.verdict for finding in first.evidence.values())
    both = {"Theorem 1": convex, "Theorem 1, non-convex": elastica}
    assert first.verdict in both.values()
    return both | {each.statement.split(":")[0]: each.verdict for each in others}


def test_the_slacks_against_values_worked_by_hand(tmp_path):
    (only,) = read_experiment(write_experiment(tmp_path, [halving()])).runs
    # τ = 1/(L_max √n), for which the paper gives ν = 4 L_max √n = 24; Lemma 1's is the same here.
    first = {bound: slack[0] for bound, (_, slack) in slacks(only, constants_of(only, 0)).items()}
    assert first == pytest.approx(
        {
            "Theorem 1": 24 / 2,
            "Theorem 2": 24 * 4 / 25 / 0.5,
            "Theorem 3": np.log(0.5) / np.log(5 / 6),
            "Lemma 1": 24 * 0.5 / 4,
        }
    )


def test_one_broken_bound_fails_and_without_controls_none_holds(tmp_path):
    runs = sampled(lambda picture: [halving(gradient=2 if picture == 0 else 1)])
    assert verdicts(claims(tmp_path, "theory", runs)) == {
        "Theorem 1": "sanity check",
        "Theorem 1, non-convex": "not tested",
        "Theorem 2": "sanity check",
        "Theorem 3": "sanity check",
        "Lemma 1": "fails",
    }


def test_elastica_is_not_judged_without_a_measured_constant(tmp_path):
    found = claims(tmp_path, "theory", sampled([halving(b=0.1)]))
    assert {each.verdict for each in found} == {"not tested"}


@pytest.fixture(scope="module")
def real_results(program, tmp_path_factory):
    """The paper's config, on one seed and smaller pictures."""
    out = tmp_path_factory.mktemp("theory")
    config = json.loads((PAPER_CONFIGS / "theory.json").read_text(encoding="utf-8"))
    changes = ["seed=1", "problem.size=8", "stop.max_iterations=4096"]
    for i, problem in enumerate(config["problem"]):
        # The best step grows as 1/√n.
        changes += [
            f"problem.{i}.solvers.{j}.tau={2 * s['tau']}" for j, s in enumerate(problem["solvers"])
        ]
    settings = [word for change in changes for word in ("--set", change)]
    subprocess.run(
        [program, "run", PAPER_CONFIGS / "theory.json", "--out", out, *settings], check=True
    )
    return out / "theory"


def test_dg_keeps_every_bound_and_both_controls_break_it(real_results):
    (view,) = read_views(real_results)
    assert list(verdicts(view.claims()).values()) == ["holds"] * 5
    roles = {(bound, solver): role for bound, solver, role, *_ in dict(view.tables())["table"].rows}
    assert roles["Theorem 2", "DG"] == "counts"
    assert roles["Theorem 2", "DG, τ = 0.1"] == "sanity check"


@pytest.mark.parametrize("control", ["stands still", "steps too short"])
def test_a_control_that_poses_as_dg_fails_every_claim(real_results, tmp_path, control):
    folder = shutil.copytree(real_results, tmp_path / "theory")
    runs, history = read_csv(folder / "runs.csv"), read_csv(folder / "history.csv")
    steps = {row["case"]: float(row["tau"]) for row in runs if row["series"] == "DG"}
    posing = {row["run"]: row for row in runs if row["series"].startswith(control)}
    for row in history:
        if row["run"] in posing and row["tau"]:
            row["tau"] = steps[posing[row["run"]]["case"]]
    for row in posing.values():
        row["series"] = "DG, it says"
    write_csv(folder / "runs.csv", runs)
    write_csv(folder / "history.csv", history)
    assert list(verdicts(read_views(folder)[0].claims()).values()) == ["fails"] * 5
