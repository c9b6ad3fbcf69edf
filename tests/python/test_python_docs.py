import re
from pathlib import Path

import elastica_dg as dg


def run_examples(page):
    text = (Path(__file__).parents[2] / "docs" / page).read_text(encoding="utf-8")
    names = {}
    exec("\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL)), names)
    return names


def test_the_examples_of_the_manual_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = run_examples("python.md")
    assert len(names["energies"]) == 6
    assert len(names["experiment"].runs) == 4
    assert [row["status"] for row in names["raced"].runs if row["solver"] == "descent"] == [
        "max_iterations"
    ] * 4
    assert Path("out/report.html").exists()


def test_the_examples_of_operators_sharpen_the_picture():
    names = run_examples("operators.md")
    before, after = (dg.psnr(names[name], names["truth"]) for name in ("data", "sharp"))
    assert after > before + 3
