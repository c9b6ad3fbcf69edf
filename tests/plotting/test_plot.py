"""`plot`, its tables, and what it says of a folder that it cannot read."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from made_up import PAPER_CONFIG_FILES, paper_config, run, sampled, write_experiment
from made_up import read_csv as read_rows
from PIL import Image

from elastica_plots import plot
from elastica_plots.__main__ import main
from elastica_plots.files import csv_text, read_csv, write_file
from elastica_plots.formats import scientific, short, significant
from elastica_plots.manual import fill, generated_parts
from elastica_plots.palette import series_looks, solver_colour
from elastica_plots.paper import read_views
from elastica_plots.results import read_results
from elastica_plots.tables import Bold, Table

ROOT = Path(__file__).parents[2]
ELASTICA = os.environ.get("ELASTICA", ROOT / "build" / "elastica")


def test_a_users_config_gets_plots_and_tables(tmp_path):
    config = {
        "problem": {"type": "square", "level": 3, "a": 0.1, "epsilon": [0.1, 0.01]},
        "solvers": [{"type": "dg", "label": r"=$\oops$ & co"}, {"type": "lbfgs"}],
        "stop": {"target": 1e-4, "max_iterations": 50},
    }
    (tmp_path / "mine.json").write_text(json.dumps(config))
    subprocess.run([ELASTICA, "run", "mine.json"], cwd=tmp_path, check=True)
    names = {file.name for file in plot(tmp_path / "out")}
    figures = ("convergence_iterations", "convergence_seconds", "convergence_work")
    figures += ("performance_profile", "pictures")
    assert names == {"runs.md", "runs.tex"} | {f"{f}.{e}" for f in figures for e in ("png", "pdf")}
    latex = (tmp_path / "out" / "mine" / "runs.tex").read_text(encoding="utf-8")
    assert r"& =\$\textbackslash{}oops\$ \& co &" in latex


@pytest.mark.parametrize("profile", [[], ["--profile", "quick"]])
def test_the_papers_configs_are_valid(tmp_path, profile):
    command = [ELASTICA, "run", *PAPER_CONFIG_FILES, "--dry-run", *profile]
    subprocess.run(command, cwd=tmp_path, check=True)


def test_a_new_solver_is_drawn_in_its_own_colour(tmp_path):
    plot(write_experiment(tmp_path, [run("dg"), run("brand-new")]))
    with Image.open(tmp_path / "convergence_seconds.png") as image:
        colours = [colour for _, colour in image.convert("RGB").getcolors()]
    assert solver_colour("brand-new") != solver_colour("dg")
    for solver in ("dg", "brand-new"):
        wanted = bytes.fromhex(solver_colour(solver)[1:])
        assert min(max(abs(a - b) for a, b in zip(c, wanted, strict=True)) for c in colours) < 8


def test_several_jobs_write_the_same_files(tmp_path):
    for name in "ab":
        write_experiment(tmp_path / name, [run(status="skipped", message=name)])
    alone = {file: file.read_bytes() for file in plot(tmp_path)}
    for file in alone:
        file.unlink()
    assert {file: file.read_bytes() for file in plot(tmp_path, jobs=2)} == alone
    assert len(alone) == 4


def test_series_of_one_solver_look_different(tmp_path):
    (experiment,) = read_results(write_experiment(tmp_path, [run(series=n) for n in "abcdefg"]))
    looks = series_looks(experiment.runs).values()
    assert len({look.colour for look in looks}) == len({look.marker for look in looks}) == 7


@pytest.mark.parametrize("config", PAPER_CONFIG_FILES, ids=lambda file: file.stem)
def test_runs_that_did_not_run_are_listed_with_their_reason(tmp_path, config):
    runs = [run(status="skipped", message="not smooth")]
    written = plot(write_experiment(tmp_path, runs, paper_config(config.stem)))
    assert [file.name for file in written] == ["runs.md", "runs.tex"]
    assert "skipped: not smooth" in written[0].read_text(encoding="utf-8")


def test_the_timing_table_marks_the_best_and_the_misses(tmp_path):
    runs = [
        run("dg", target=1e-4, iterations_to_target=7, seconds_to_target=0.5),
        run("lbfgs", iterations_to_target=3, seconds_to_target=12.34),
        run("ipiano", status="timeout", gap=0.0025),
    ]
    (view,) = read_views(write_experiment(tmp_path, runs, paper_config("table1_l2")))
    row = "| 1e-4 | **7 / 0.500** | 3 / 12.3 | over 2 / over 2.00 (ended at 2.5e-3) |"
    assert row in dict(view.tables())["table"].markdown()


def test_a_users_config_with_several_pictures_gets_statistics(tmp_path):
    for name, width in (("a, b.png", 3), ("c.png", 5)):
        stripes = bytes(200 * (i % 16 // width % 2) for i in range(256))
        Image.frombytes("L", (16, 16), stripes).save(tmp_path / name)
    problem = {"type": "denoise", "image": ["a, b.png", "c.png"], "a": 0.1, "epsilon": [0.1, 1e-3]}
    config = {
        "seed": [1, 2],
        "problem": problem | {"noise": {"type": "gaussian", "sigma": 0.1}},
        "solvers": [{"type": "dg", "tau": [0.001, 0.1]}],
        "stop": {"target": 1e-3},
        "history": "none",
    }
    (tmp_path / "mine.json").write_text(json.dumps(config))
    subprocess.run([ELASTICA, "run", "mine.json"], cwd=tmp_path, check=True)
    (view,) = read_views(tmp_path / "out")
    assert "statistics" in dict(view.figures())
    assert "| 4, 0, 0 |" in dict(view.tables())["statistics"].markdown()
    file = write_file(tmp_path / "statistics.csv", dict(view.data_files())["statistics.csv"])
    rows = [row for row in read_rows(file) if row["measure"] == "iterations"]
    assert [(row["setting"], row["samples"], row["wins"]) for row in rows] == [
        (f"denoise (epsilon={epsilon})", "4", wins)
        for epsilon in (0.1, 0.001)
        for wins in ("", "4")
    ]


def test_an_advantage_that_rests_on_a_miss_is_printed_as_a_bound(tmp_path):
    runs = [
        run("ipiano", target=1e-4, status="max_iterations", seconds=1, case_label="a"),
        run("dg", target=1e-4, seconds_to_target=2, iterations_to_target=2, case_label="a"),
    ]
    (view,) = read_views(write_experiment(tmp_path, sampled(runs)))
    assert "| over 0.500 |" in dict(view.tables())["statistics"].markdown()
    file = write_file(tmp_path / "statistics.csv", dict(view.data_files())["statistics.csv"])
    row = next(r for r in read_rows(file) if (r["series"], r["measure"]) == ("dg", "seconds"))
    assert (float(row["advantage_at_least"]), float(row["advantage_at_most"])) == (0.5, np.inf)


def test_no_curve_plunges_where_a_run_meets_the_reference_that_it_set(tmp_path):
    energy = 1 + 1 / np.arange(1.0, 1002)
    runs = [run(energy=energy, reference_energy=energy[-1], status="max_iterations")]
    (view,) = read_views(write_experiment(tmp_path, runs))
    _, figure = next(view.convergence())
    k, gaps = figure.axes[0].lines[0].get_data()
    assert k[-1] > 500
    assert gaps[-1] > 0.2 / k[-1]  # The true gap is 1/k.


def test_text_stays_text(tmp_path):
    table = Table("50%", ["[a]|b"], [[Bold("<i>_\n#")]])
    assert table.markdown() == "| \\[a\\]\\|b |\n| --- |\n| **\\<i\\>\\_ #** |\n\n50%\n"
    assert r"\caption{50\%}" in table.latex()
    assert r"{[}a]$|$b \\" in table.latex()
    text = csv_text(["label", "value"], [["=1+1", -1.5]])
    assert text == "label,value\r\n'=1+1,-1.5\r\n"
    assert read_csv(write_file(tmp_path / "a.csv", text))[0].text("label") == "=1+1"


def test_numbers():
    shown = [significant(x) for x in (0.012345, 1.2, 9.999, 1234.5, 2.5e-7, float("nan"))]
    assert shown == ["0.0123", "1.20", "10.0", "1234", "2.5e-7", ""]
    assert [scientific(1e-4), scientific(0.1), short(0.17), short(3.8e-5)] == [
        "1e-4",
        "1e-1",
        "0.17",
        "3.8e-5",
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_csv_saved_in_another_encoding_reads_the_same(tmp_path, encoding):
    file = write_experiment(tmp_path, [run(series="ε")]) / "runs.csv"
    file.write_text(file.read_text(encoding="utf-8"), encoding=encoding)
    assert read_results(tmp_path)[0].runs[0].series == "ε"


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("runs.csv", None, "holds no results"),
        ("history.csv", None, "history.csv: No such file"),
        ("runs.csv", "run;case;solver;status\n", "no comma-separated column 'run'"),
        ("history.csv", "run,iteration,seconds,energy\nr001,0\n", "row 2 has 2 cells"),
        ("history.csv", "run,iteration,seconds,energy\nr001,0,0,x\n", "'energy' holds 'x'"),
        ("manifest.json", "{", "is not JSON"),
        ("manifest.json", '{"format_version": 2, "config": {}}', "format_version 2"),
        ("manifest.json", '{"format_version": 1, "config": {"plot": {"type": "pie"}}}', "timing"),
    ],
)
def test_a_bad_folder_is_refused_with_the_cause(tmp_path, capsys, name, content, message):
    file = write_experiment(tmp_path, [run()]) / name
    if content is None:
        file.unlink()
    else:
        file.write_text(content)
    assert main(["plot", str(tmp_path)]) == 2
    assert message in capsys.readouterr().err


def test_the_manual_is_filled_between_its_marks(tmp_path):
    runs = sampled([run(b=0, ssim=0.6), run(b=1, ssim=0.7, case="c002")])
    write_experiment(tmp_path / "five", runs, paper_config("fig05_inpaint"))
    page = write_file(tmp_path / "a.md", "A\n<!-- generated: five/claims -->\nold\n<!-- end -->\nB")
    fill(page, generated_parts(tmp_path))
    text = page.read_text(encoding="utf-8")
    assert text.startswith("A\n<!-- generated: five/claims -->\n")
    assert text.endswith("<!-- end -->\nB")
    assert "| 0.1384 | 0.1000; 6 of 6 | **holds** |" in text
    assert "old\n" not in text
    with pytest.raises(ValueError, match="nothing for 'five/claims'"):
        fill(page, {})
    assert page.read_text(encoding="utf-8") == text
