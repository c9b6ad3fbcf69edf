"""Labels and tables in each output, with pdflatex as the judge of the LaTeX."""

import random
import re
import shutil
import subprocess

import pytest
from matplotlib.figure import Figure

from elastica_plots import drawing
from elastica_plots.tables import Bold, Table
from elastica_plots.typesetting.formulas import parse_formula
from elastica_plots.typesetting.symbols import SYMBOLS
from elastica_plots.typesetting.text import html_text, latex_text, markdown_text, plain_text

NOT_FORMULAS = [
    "$",
    "$5 and $6",
    "$5/$6",
    "$$x$$",
    r"\$x$",
    "$x^$",
    "$x^2^3$",
    "${x$",
    "$x}$",
    "$a%b$",
    "$a&b$",
    r"$\frac{1}$",
    r"$\oops$",
    r"$\input{other}$",
    r"$\def\x{1}$",
    "$^^5cinput$",
    "$" + "{" * 50 + "x" + "}" * 50 + "$",
]
FORMULAS = [
    r"$\alpha = 10^{-3}$",
    r"$\|\nabla u\|_2^2 \le \frac{1}{\sqrt{L}}$",
    r"$\bar V_{\text{best run}}'$",
    r"$\mathcal{O}(n \log n)$, $\mathbf{x}_\mathrm{ref}$",
    "$τ ≤ 5\\,\\%$",
]
UNICODE = "αβγ Ωμµ ϵε ≤≥±×→ é ñ ő ß ø ł ą þ « ² ₀ ½ ° — “a” Жук 中文 🙂 \x00\x1b\u202e"


def random_formulas(count):
    tokens = [*"ab1+-=<(]|,'*^^__{{}} ", r"\frac", r"\sqrt", r"\hat", r"\text", r"\mathbf"]
    tokens += [r"\alpha", r"\min", r"\sum", r"\,", r"\le", r"\quad"]
    source = random.Random(0)
    made = (" ".join(source.choices(tokens, k=source.randint(1, 7))).strip() for _ in range(count))
    return [f"${each}$" for each in made if parse_formula(each)]


LABELS = [*NOT_FORMULAS, *FORMULAS, *(f"$a{name} b$" for name in SYMBOLS), *random_formulas(300)]


def test_a_formula_is_mathematics_in_every_output():
    label = r"A_1 $\alpha_k<2$"
    assert latex_text(label) == r"A\_1 $\alpha_{k}<2$"
    assert markdown_text(label) == r"A\_1 $\alpha_{k}< 2$"
    assert html_text(label) == "A_1 <i>α</i><sub><i>k</i></sub> &lt; 2"
    assert plain_text(label) == "A_1 α_k < 2"
    assert drawing.literal(label + " for $5", 12) == "A_1 $\\alpha_{k}<2$\nfor \\$5"
    assert all("$" not in plain_text(formula) for formula in FORMULAS)


@pytest.mark.parametrize("label", NOT_FORMULAS)
def test_what_is_no_formula_stays_text(label):
    assert plain_text(label) == label
    for written in (latex_text(label), markdown_text(label), drawing.literal(label, 200)):
        assert written.count(r"\$") == label.count("$")
    assert r"\input" not in latex_text(label)


def test_a_formula_holds_no_tag_or_link():
    assert "<img" not in html_text("$<img>$") + markdown_text("$<img>$")
    assert "](" not in markdown_text("$[a](b)$")


def test_matplotlib_sets_every_label():
    with drawing.journal_style():
        figure = Figure()
        texts = [figure.text(0, 0, drawing.literal(rf"a\ $1 {label}")) for label in LABELS]
        figure.draw_without_rendering()
        assert all(text.get_window_extent().width > 0 for text in texts)


def awkward_tables():
    numbers = [Bold("-1234.5"), "0.0123 [0.01, 12.5]", "∞", "(9.3e-5)"]
    solvers = [rf"Solver {i} with a long name, $\alpha = {i}$" for i in range(6) for _ in numbers]
    wide = [[f"astronaut, σ = 0.{i}", *numbers * 6] for i in range(3)]
    yield Table("Wide", ["Case", *["PSNR (dB)"] * 24], wide, 1, ["", *solvers])
    yield Table("Long", ["Case", "V"], [[f"row {i}", str(i)] for i in range(2500)])
    yield Table("A sentence. " * 400 + "x" * 300, ["A"], [["b"]])
    prose = [["Many words " * 90, "W" * 200, Bold("m" * 90), *["and so on " * 9] * 5]] * 4
    yield Table("W" * 200, ["A long heading " * 9] * 8, prose, 7)
    yield Table(UNICODE, [UNICODE, "B"], [[c * 60, Bold(c * 30)] for c in UNICODE + "@W—M%"])
    yield Table(" ".join(FORMULAS), ["A", "B"], [[f"{a} " * 8, Bold(a)] for a in LABELS], 2)
    yield Table("", ["Empty"], [])


@pytest.mark.parametrize("size", [10, 11, 12])
def test_any_table_fits_the_pages_of_an_article(tmp_path, size):
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    tables = "".join(table.latex() for table in awkward_tables())
    page = rf"\documentclass[{size}pt]{{article}}\begin{{document}}{tables}\end{{document}}"
    (tmp_path / "page.tex").write_text(page, encoding="utf-8")
    command = ["pdflatex", "-draftmode", "-halt-on-error", "-no-shell-escape", "page.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, stdin=subprocess.DEVNULL)
    log = done.stdout.decode(errors="replace")
    assert done.returncode == 0, log[-1000:]
    assert not re.findall(r"Overfull.*|Float too large.*", log)


def test_a_split_table_keeps_every_cell_and_repeats_the_names_of_its_rows():
    rows = [[f"row{i}x", *(f"{i}x{j}y" for j in range(30))] for i in range(60)]
    latex = Table("", ["Case", *"ABC" * 10], rows, 1).latex()
    text = re.sub(r"\\makebox\[.*?\]\[l\]\{", "", latex)
    assert sorted(re.findall(r"\d+x\d+y", text)) == sorted(c for row in rows for c in row[1:])
    assert latex.count("row7x") == latex.count("row59x") > 1
    assert latex.count(r"\caption") == 1


def test_decimal_points_are_aligned():
    table = Table("", ["A", "B"], [["a", "12.5"], ["b", "-0.125"]])
    assert re.findall(r"& (.*)\\makebox\[(.*)em\]\[l\]\{(.*)\}", table.latex()) == [
        ("12", "1.78", ".5"),
        ("$-$0", "1.78", ".125"),
    ]
    assert '12.5<span style="margin-left: 2.0ch">' in table.html()
