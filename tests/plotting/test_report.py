"""The report, in headless Chromium."""

import html
import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from made_up import paper_config, run, write_experiment
from PIL import Image

from elastica_plots import report

MARKUP = "<b>bold</b> &amp; </script>"
BROWSERS = ("chromium", "chromium-browser", "google-chrome")


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    browser = next(filter(None, map(shutil.which, BROWSERS)), None)
    if not browser:
        pytest.skip("needs Chromium")
    folder = tmp_path_factory.mktemp("report")
    runs = [
        run("dg", history={"seconds": (0, 0.25, 0.5)}, seconds_to_target=1, target=1e-4),
        run("ipiano", series=MARKUP, seconds_to_target=3, target=1e-4),
        run("auto", series=r"auto, $\alpha_2$", energy=(3, 2, 1e289), target=1e-4),
    ]
    write_experiment(folder / "race", runs, paper_config("table1_l2") | {"title": MARKUP})
    (folder / "race" / "images").mkdir()
    for name, width in (("c001-data.png", 5), ("r001.png", 7)):
        Image.new("L", (width, 4)).save(folder / "race" / "images" / name)

    # Alone in another folder, the page can rely on no file beside it.
    alone = tmp_path_factory.mktemp("alone")
    page = report(folder, alone / "page.html")
    reader = Path(__file__).with_name("use_report.js").read_text()
    with page.open("a", encoding="utf-8") as out:
        out.write(f"<script>{reader}</script>")
    flags = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"]
    flags += [f"--user-data-dir={alone / 'profile'}", "--virtual-time-budget=10000", "--dump-dom"]
    dom = subprocess.run([browser, *flags, page.as_uri()], capture_output=True, check=True).stdout
    return json.loads(html.unescape(re.search(r"<pre>(.*)</pre>", dom.decode())[1]))


def test_a_click_hides_a_solver(seen):
    assert seen["first"] == {"axis": "Time (s)", "lines": 3, "x": [0.25, 0.5]}
    assert seen["afterHiding"]["lines"] == 2


def test_the_axis_switches_to_iterations_without_auto_and_the_solver_stays_hidden(seen):
    assert seen["afterSwitching"] == {"axis": "Iteration", "lines": 1, "x": [1, 2]}
    assert "several passes: auto, α2" in seen["leftOut"]


def test_a_diverging_solver_does_not_stretch_the_axis(seen):
    assert 0 < seen["highestPower"] < 3


def test_labels_stay_text(seen):
    assert seen["titles"] == [MARKUP]
    assert seen["legend"] == ["DG", MARKUP, "auto, α2"]


def test_it_shows_verdicts_pictures_and_provenance_without_a_request(seen):
    assert set(seen["verdicts"]) == {"not tested"}
    assert seen["pictureWidths"] == [5, 7]
    assert "A CPU" in seen["provenance"]
    assert seen["requests"] == []
