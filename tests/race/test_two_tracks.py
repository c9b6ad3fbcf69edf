"""`elastica race` on a small suite of version 2, with solvers that declare things."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from suite_files import rows_of, small_two_tracks

# Gradient descent with a fixed step, whose default is far too short.
DESCENT = """
def solve(problem, u, report, step=1e-3, decay=1.0):
    while report(u := u - step * problem.gradient(u)):
        step *= decay

solve.tune_ranges = {"step": (1e-3, 0.1), "decay": (0.5, 1)}
"""
# It knows nothing of V, and its first iterates do not move.
SMOOTHER = """
from scipy.ndimage import gaussian_filter

def solve(problem, u, report):
    if problem.mask.any():
        raise NotImplementedError("no holes")
    report(u), report(u)
    return gaussian_filter(u, 5 * problem.a)

solve.own_energy = True
"""
# It counts nothing, and never moves.
IDLE = """#!/bin/sh
echo range rest 1 2
echo ready
read -r answer
echo iterate
"""
MATLAB = """function u = halved(problem, u, report, keys)
% own_energy
% tune_range share 0.25 0.75
if any(problem.mask(:)) error('elastica:skip', 'no holes'); end
u = u / 2;
end
"""
HAS_OCTAVE = bool(shutil.which("octave-cli"))


def write_solver(file, text):
    file.write_text(text)
    file.chmod(0o755)
    return file


@pytest.fixture(scope="module")
def race(tmp_path_factory, program):
    folder = tmp_path_factory.mktemp("two_tracks")
    files = {"descent.py": DESCENT, "smoother.py": SMOOTHER, "idle": IDLE}
    files |= {"halved.m": MATLAB} if HAS_OCTAVE else {}
    command = [program, "race", "--suite", small_two_tracks(folder / "suite"), "--out", "out"]
    command += [f"--solver={write_solver(folder / name, text)}" for name, text in files.items()]
    environment = os.environ | {"ELASTICA_PYTHON": sys.executable, "ELASTICA_MATLAB": "octave-cli"}
    done = subprocess.run(
        [*command, "--set", "descent.decay=0.999"],
        cwd=folder,
        env=environment,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr + done.stdout
    out = folder / "out"
    ranking = {(row["family"], row["series"]): row for row in rows_of(out / "ranking.csv")}
    return SimpleNamespace(out=out, printed=done.stdout, ranking=ranking)


def test_each_solver_gets_the_weights_that_suit_it(race):
    for name in ("descent", "smoother"):
        trials = rows_of(race.out / f"task-{name}/tuning.csv")
        means = {}
        for trial in (each for each in trials if each["case"] == "c001" and not each["run"]):
            assert Path(trial["image"]).stem in ("camera", "flower")
            means.setdefault((float(trial["a"]), float(trial["b"])), []).append(
                float(trial["psnr"])
            )
        assert len(means) == 2 * 3  # The small suite allows three trials a weight.
        row = race.ranking["Heavy noise", name]
        assert (float(row["a"]), float(row["b"])) == max(means, key=lambda each: sum(means[each]))


def test_a_declared_key_is_tuned_in_both_tracks_unless_it_is_set(race):
    for folder in ("task-descent", "records", "energy"):
        runs = [
            run for run in rows_of(race.out / folder / "runs.csv") if run["solver"] == "descent"
        ]
        assert {run["decay"] for run in runs} == {"0.999"}
        assert all(run["tuned"].split()[-1] == "step" for run in runs)
        assert all("decay" not in run["tuned"] for run in runs)
        assert float(runs[0]["step"]) > 1e-3


def test_programs_and_matlab_declare_too(race):
    assert race.ranking["Heavy noise", "idle"]["tuned_keys"].startswith("rest = ")
    if not HAS_OCTAVE:
        pytest.skip("needs Octave")
    assert race.ranking["Heavy noise", "halved"]["tuned_keys"].startswith("share = ")
    assert race.ranking["L2", "halved"]["own_energy"] == "1"


def test_a_solver_with_its_own_energy_has_a_gap_and_no_rank_for_ours(race):
    for name in ("smoother", "halm"):
        row = race.ranking["L2", name]
        assert (row["own_energy"], row["rank"], row["over_first"]) == ("1", "", "")
        assert float(row["gap_where_missed"]) > 1e-2
        assert race.ranking["Heavy noise", name]["rank_by_psnr"]
    assert "smoother" not in {run["solver"] for run in rows_of(race.out / "records/runs.csv")}


def test_a_solver_is_ranked_only_in_the_families_that_it_takes(race):
    assert ("Random loss", "descent") in race.ranking
    assert ("Random loss", "smoother") not in race.ranking


def test_evaluations_are_counted_or_unknown(race):
    (run,) = (run for run in rows_of(race.out / "records/runs.csv") if run["solver"] == "descent")
    # One gradient an iteration.
    assert race.ranking["L2", "descent"]["evaluations_to_1e-2"] == run["iterations_to_1e-2"] != ""
    idle = race.ranking["L2", "idle"]
    assert (idle["evaluations_to_1e-2"], idle["seconds_to_1e-2"], idle["rank"]) == ("", "inf", "")
    (line,) = (line for line in race.printed.splitlines() if "idle" in line and "0/0/0" in line)
    assert line.split()[:5] + line.split()[-2:] == ["idle", "-", *["missed"] * 3, "unknown", "-"]


def test_the_ranking_keeps_the_columns_of_version_1(race):
    released = rows_of(Path(__file__).parents[1] / "released/0.2.0/race/ranking.csv")[0]
    assert list(race.ranking["L2", "auto"])[: len(released)] == list(released)


def test_the_manual_is_filled_from_the_kept_ranking(race, tmp_path):
    page = tmp_path / "page.md"
    page.write_text("<!-- generated: race/psnr -->\nold\n<!-- end -->\n")
    command = [sys.executable, "-m", "elastica_plots.race.manual", tmp_path / "kept", page]
    subprocess.run([*command, "--from", race.out], check=True)
    assert f"{float(race.ranking['Heavy noise', 'halm']['psnr']):.2f}" in page.read_text()
    assert {file.suffix for file in (tmp_path / "kept").iterdir()} == {".csv"}


def test_every_table_and_figure_is_written(race):
    text = (race.out / "paper/race.tex").read_text(encoding="utf-8")
    for name in ("psnr", "ssim", "within_0_5_dB", "within_0_1_dB", "times", "own_energy", "tuned"):
        assert rf"\input{{{name}}}" in text
        assert (race.out / f"paper/{name}.tex").read_text(encoding="utf-8").isascii()
    for name in ("restored_pictures", "psnr_against_time", "evaluation_profiles"):
        assert (race.out / f"paper/{name}.pdf").read_bytes().startswith(b"%PDF")
    manifest = json.loads((race.out / "energy/manifest.json").read_text(encoding="utf-8"))
    assert manifest["config"]["plot"]["suite"] in (race.out / "race.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("ranges", "options", "cause"),
    [
        ("{'step': (2, 1)}", "", 'mine.py declares the range "step 2 1"'),
        ("{'step': 3}", "", "a low number and a higher one"),
        ("{'threads': (1, 2)}", "", "a key of your own"),
        ("[1, 2]", "", "mine.py declares the range"),
        ("{}", "--set step", "expected KEY=VALUE"),
        ("{}", "--set step=[1,2]", "one number or word"),
        ("{}", "--set other.step=1", "no such solver"),
        ("{}", "--set label=x", "the race sets this key"),
        ("{}", "--solver idle --set step=1", "as in mine.step"),
    ],
)
def test_bad_keys_are_refused_before_any_work(elastica, monkeypatch, ranges, options, cause):
    monkeypatch.setenv("ELASTICA_PYTHON", sys.executable)
    write_solver(Path("mine.py"), f"def solve(): pass\nsolve.tune_ranges = {ranges}\n")
    write_solver(Path("idle"), IDLE)
    assert cause in elastica(f"race --solver mine.py {options}", status=2).stderr
    assert not Path("out").exists()


def test_a_file_may_have_the_name_of_a_built_in_solver(elastica):
    write_solver(Path("halm"), IDLE)
    # The fault of the profile is found only once the solvers have been accepted.
    done = elastica("race --solver ./halm --set halm-yours.rest=1 --profile absent", status=2)
    assert 'there is no "absent"' in done.stderr


@pytest.mark.parametrize(("options", "file"), [("", "v2/task.json"), ("--suite v1", "v1/energy")])
def test_version_2_is_the_default_and_version_1_has_a_name(elastica, options, file):
    assert file in elastica(f"race {options} --profile absent", status=2).stderr
