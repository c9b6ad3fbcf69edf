"""Follows the manual as a reader would: saves its files, and runs its commands and its code."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import elastica_dg as dg

TOP = Path(__file__).resolve().parents[2]
SAVE_AS = r"Save\s+this\s+as\s+`(\S+)`(?:[^\n]|\n(?!\n))*\n\n"
BLOCK = re.compile(rf"(?:{SAVE_AS})?```(\w+)\n(.*?)```", re.DOTALL)

# `make test` has built and installed everything, so `make` only checks that its targets exist.
# A race gets a small suite. A test that has none only checks the race's solver and profile.
SHELL = """
make() {
  for word; do
    [[ $word == *=* ]] || grep -q "^$word:" "$TOP/Makefile" "$TOP"/make/*.mk || return
  done
}
elastica() {
  if [[ $1 != race ]]; then
    "$PROGRAM" "$@"
  elif [[ -d suite ]]; then
    "$PROGRAM" "$@" --suite suite
  else
    "$PROGRAM" run denoise --dry-run "${@:2}"
  fi
}
"""


@pytest.fixture
def follow(tmp_path, monkeypatch, program):
    """Follows a page in a stand-in for the checkout. Returns its Python names and its output."""
    monkeypatch.chdir(tmp_path)
    for name in ("data", "examples"):
        Path(name).symlink_to(TOP / name)
    Path("build").symlink_to(program.parent)
    Path(".venv/bin").mkdir(parents=True)
    Path(".venv/bin/activate").touch()
    variables = {
        "TOP": TOP,
        "PROGRAM": program,
        "ELASTICA_PYTHON": sys.executable,
    }
    paths = filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep))
    variables["PYTHONPATH"] = os.pathsep.join(str(TOP / path) for path in paths)

    def run(page, languages=("sh", "python")):
        names, output = {}, ""
        for file, language, text in BLOCK.findall((TOP / page).read_text(encoding="utf-8")):
            if file:
                Path(file).write_text(text, encoding="utf-8")
            elif language == "python" and language in languages:
                exec(text, names)
            elif language == "sh" and language in languages:
                command = ["bash", "-e", "-c", SHELL + text]
                done = subprocess.run(
                    command, capture_output=True, text=True, env=os.environ | variables
                )
                assert done.returncode == 0, text + done.stderr
                output += done.stdout
        return names, output

    return run


def rows_of(file):
    return list(csv.DictReader(Path(file).read_text(encoding="utf-8").splitlines()))


@pytest.fixture
def pictures(follow):
    """The damaged pictures that the pages name. Returns the PSNR of a file."""
    clean = dg.read_image(TOP / "data/camera.png")[100:196, 180:276]
    mask = np.zeros(clean.shape)
    mask[40:44] = 1
    files = {
        "original": clean,
        "noisy": clean + np.random.default_rng(1).normal(0, 0.1, clean.shape),
        "mask": mask,
        "scratched": np.maximum(clean, mask),
        "shaken": dg.Blur(dg.motion_kernel(15, 30), clean.shape).apply(clean),
    }
    for name, values in files.items():
        Image.fromarray(np.rint(255 * values.clip(0, 1)).astype(np.uint8)).save(f"{name}.png")
    return lambda name: dg.psnr(dg.read_image(f"{name}.png"), clean)


@pytest.fixture
def small_suite(follow, monkeypatch):
    monkeypatch.syspath_prepend(TOP / "tests/race")
    from suite_files import small_two_tracks

    for file in small_two_tracks(Path("suite")).glob("*.json"):
        config = json.loads(file.read_text())
        file.write_text(json.dumps(config | {"profiles": {"quick": {}}}))


def test_the_readme(follow, pictures):
    _, output = follow("README.md")
    assert pictures("clean") > pictures("noisy") + 3
    assert "scipy_lbfgs" in output


def test_the_tutorial_ends_with_a_plot_and_a_table(follow):
    _, output = follow("docs/guides/tutorial.md")
    assert "Heavy-ball" in output
    runs = rows_of("out/first/runs.csv")
    assert [(run["status"], run["tuned"]) for run in runs] == [
        ("target", "tau"),
        ("target", "momentum"),
    ] * 2
    page = (TOP / "docs/guides/tutorial.md").read_text(encoding="utf-8")
    for name in set(re.findall(r"`(\w+\.(?:png|csv|tex))`", page)) - {"photo.png", "paper.tex"}:
        assert Path("out/first", name).exists()
    if shutil.which("pdflatex"):
        subprocess.run(["pdflatex", "-interaction=batchmode", "paper.tex"], check=True)


def test_the_model(follow, capsys):
    follow("docs/guides/model.md")
    psnrs, *sweeps = (
        list(map(float, line.split())) for line in capsys.readouterr().out.splitlines()
    )
    assert psnrs[1] > psnrs[0] + 5
    assert all(after < before for _, before, after in sweeps)
    assert min(sweeps, key=lambda each: each[2])[0] == 0.1


def test_restoring(follow, pictures):
    follow("docs/guides/restoring.md")
    for damaged, restored in (("noisy", "clean"), ("scratched", "mended"), ("shaken", "sharp")):
        assert pictures(restored) > pictures(damaged) + 3
    assert dg.read_image("large.png").shape == (192, 192)
    assert Path("restored/shaken.png").exists()


def test_racing(follow, small_suite):
    follow("docs/guides/racing.md")
    (mine,) = (run for run in rows_of("out/denoise/runs.csv") if run["solver"] == "mine")
    assert float(mine["psnr"]) > float(mine["data_psnr"]) + 3
    assert any(row["series"] == "mine" and row["rank"] for row in rows_of("out/suite/ranking.csv"))
    assert Path("out/suite/race.html").exists()


def test_your_own_operator(follow):
    names, _ = follow("docs/guides/own-problem.md", ["python"])
    psnr = {
        name: dg.psnr(names[name], names["truth"]) for name in ("blurred", "sharp", "recovered")
    }
    assert min(psnr["sharp"], psnr["recovered"]) > psnr["blurred"] + 3


def test_your_own_energy(follow, program):
    if not list(program.parent.glob("libelastica.*")):
        pytest.skip("needs the shared library, which `make` builds")
    _, output = follow("docs/guides/own-problem.md", ["sh"])
    assert float(re.search(r"converged, V fell by (\S+)", output)[1]) > 1


def test_the_python_reference(follow):
    names, _ = follow("docs/reference/python.md")
    assert len(names["energies"]) == 6
    assert len(names["experiment"].runs) == 4
    descents = [row["status"] for row in names["raced"].runs if row["solver"] == "descent"]
    assert descents == ["max_iterations"] * 4
    assert Path("out/report.html").exists()
