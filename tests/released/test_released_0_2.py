"""What release 0.2.0 wrote, and what its users wrote for it, still works."""

import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from test_released import contents, rows

HERE = Path(__file__).parent
SOLVERS = "--solver steps.py --solver still"


@pytest.fixture
def old(elastica, monkeypatch):
    """Works in a copy of the old files."""
    for name in ["0.2.0", "data"]:
        shutil.copytree(HERE / name, name)
    monkeypatch.chdir("0.2.0")
    monkeypatch.setenv("ELASTICA_PYTHON", sys.executable)
    return elastica


def assert_same_runs(then_folder, now_folder):
    pairs = zip(rows(f"{then_folder}/runs.csv"), rows(f"{now_folder}/runs.csv"), strict=True)
    for then, now in pairs:
        assert set(then) <= set(now)
        for name in ["series", "case_label", "status", "a", "b", "epsilon", "fidelity", "tv"]:
            assert now[name] == then[name]
        # auto's iterations are its own to choose; other processors round differently.
        if then["energy"] and then["solver"] != "auto":
            assert float(now["energy"]) == pytest.approx(float(then["energy"]), rel=1e-3), then


def test_the_papers_solvers_give_the_old_energies(old):
    old("run configs/kinds.json")
    assert_same_runs("results/kinds", "out/kinds")


def test_old_solver_files_run_and_the_old_store_loses_nothing(old):
    shutil.copytree("store", "out/.store")
    before = contents("out")
    assert "filled by other code" in old(f"run configs/outside.json {SOLVERS}").stderr
    assert_same_runs("results/outside", "out/outside")
    assert before.items() <= contents("out").items()


def test_an_old_solver_file_keeps_a_name_that_is_now_built_in(old):
    shutil.copy("steps.py", "halm.py")
    config = Path("configs/outside.json")
    config.write_text(config.read_text(encoding="utf-8").replace('"steps"', '"halm"'))
    old(f"run {config} --solver halm.py --solver still")
    then, now = rows("results/outside/runs.csv"), rows("out/outside/runs.csv")
    assert "halm" in {row["solver"] for row in now}
    assert [float(row["energy"]) for row in now] == pytest.approx(
        [float(row["energy"]) for row in then], rel=1e-3
    )


def test_old_results_are_verified_drawn_and_reported(old):
    assert "the code differs" in old("verify results/kinds --threads 1").stdout
    for command in ["plot", "report"]:
        subprocess.run([sys.executable, "-m", "elastica_plots", command, "results"], check=True)
    assert "every kind of problem" in Path("results/report.html").read_text(encoding="utf-8")


def test_an_old_race_is_ranked_again_and_run_again(old):
    then = rows("race/ranking.csv")
    Path("race/ranking.csv").unlink()
    subprocess.run([sys.executable, "-m", "elastica_plots", "race", "race"], check=True)
    old("race --suite suite --solver steps.py --out again")
    for folder in ["race", "again"]:
        now = rows(f"{folder}/ranking.csv")
        assert set(then[0]) <= set(now[0])
        solved = [{row["series"]: row["solved_to_1e-4"] for row in table} for table in (then, now)]
        assert solved[0] == solved[1]


def test_an_old_pickle_opens():
    problem = pickle.loads((HERE / "0.2.0/problem.pickle").read_bytes())
    assert (problem.a, problem.b, problem.epsilon) == (0.5, 0.25, 0.125)
    assert (problem.fidelity, problem.tv, problem.mask.sum()) == ("l1", "exact", 3)
