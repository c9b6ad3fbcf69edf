"""The words, tables and figures of a user's own experiment."""

import io
import math
import re

import numpy as np
import pytest
from made_up import read_csv, run, sampled, write_csv, write_experiment
from PIL import Image

from elastica_plots import drawing, plot, report
from elastica_plots.__main__ import main
from elastica_plots.convergence import convergence_figures
from elastica_plots.palette import series_looks
from elastica_plots.paper import read_views
from elastica_plots.tables import Bold
from elastica_plots.words import Names


def view_of(folder, runs, config=None):
    return read_views(write_experiment(folder, runs, config))[0]


def on_pictures(runs, count):
    return [(row | {"case_label": "one"}, history) for row, history in sampled(runs, count, 1)]


def texts(figure):
    legends = [text for legend in figure.legends for text in legend.texts]
    return [" ".join(text.get_text().split()) for text in (*figure.texts, *legends)]


def bold_cells(table):
    return [cell for row in table.rows for cell in row if isinstance(cell, Bold)]


def save_pictures(folder, names, size=(16, 16)):
    (folder / "images").mkdir()
    for shade, name in enumerate(names):
        Image.new("L", size, shade).save(folder / "images" / f"{name}.png")


def test_labels_become_words_that_stay_distinct(tmp_path):
    def case(image):
        label = f"denoise (image={image}, noise.sigma=0.05)"
        cells = {"image": image, "noise.sigma": 0.05, "problem": "denoise", "tau": 1e-5}
        return run(case_label=label, series="dg (tau=1e-05)", **cells)

    images = ["astronaut.png", "a, x=1.png", "twin.png", "twin.jpg"]
    names = Names(view_of(tmp_path, map(case, images)).experiment.runs)
    words = list(names.cases.values())
    assert words[:2] == ["astronaut, σ = 0.05", "a, x=1, σ = 0.05"]
    assert len(set(words)) == 4
    assert [*names.settings.values(), *names.series.values()] == ["σ = 0.05", "DG, τ = 1e-5"]


def test_the_pivot_groups_its_columns_and_a_miss_is_not_the_best(tmp_path):
    runs = [
        run("dg", status="target", target=1e-4, case_label="one"),
        run("lbfgs", status="max_iterations", target=1e-4, case_label="one"),
    ]
    cells = {"dg: seconds": 0.51234, "dg: psnr": 20.004, "lbfgs: seconds": 9e-4, "lbfgs: psnr": 21}
    write_csv(write_experiment(tmp_path, runs) / "table.csv", [{"case_label": "one"} | cells])
    table = dict(read_views(tmp_path)[0].tables())["table"]
    assert table.markdown().splitlines()[:4] == [
        "|  | Time (s) |  | PSNR (dB) |  |",
        "| --- | ---: | ---: | ---: | ---: |",
        "| Case | DG | L-BFGS | DG | L-BFGS |",
        "| one | **0.512** | (0.000900) | 20.00 | **21.00** |",
    ]


def test_many_solvers_become_rows_of_the_pivot(tmp_path):
    write_experiment(tmp_path, [run(series=name, case_label="one") for name in "abcdefg"])
    cells = {f"{name}: iterations": 9 - i for i, name in enumerate("abcdefg")}
    write_csv(tmp_path / "table.csv", [{"case_label": "one"} | cells])
    table = dict(read_views(tmp_path)[0].tables())["table"]
    assert (table.header, table.rows[-1]) == (["Case", "Solver", "Iterations"], ["one", "g", "3"])
    assert bold_cells(table) == ["3"]


def test_scores_compete_on_the_same_data_and_energies_on_the_same_case(tmp_path):
    runs = [
        run(case="c1", data_psnr=10, psnr=20, energy=(3, 2)),
        run(case="c2", data_psnr=10, psnr=21, energy=(3, 1.5)),
        run(case="c3", data_psnr=15, psnr=30),
    ]
    assert bold_cells(dict(view_of(tmp_path, runs).run_tables())["runs"]) == ["21.00"]


def test_iterations_do_not_flatter_auto(tmp_path):
    runs = [
        run("dg", history={"work": (0, 5, 10)}, work=10),
        run("auto", energy=(3, 1.5), history={"work": (0, 40)}, work=40),
    ]
    view = view_of(tmp_path, on_pictures(runs, 2))
    figures = dict(view.convergence())
    assert "auto" in texts(figures["convergence_work"])
    assert "auto" not in texts(figures["convergence_iterations"])
    assert "several passes: auto." in " ".join(texts(figures["convergence_iterations"]))
    _, row = dict(view.tables())["statistics"].rows
    assert (row[1:3], isinstance(row[2], Bold)) == (["auto", "1.00"], False)


@pytest.mark.parametrize("keys", [("tau",), ("tau", "ordering")])
def test_a_grid_of_16_runs_has_many_colours_and_no_two_alike(tmp_path, keys):
    def point(i):
        values = dict(zip(keys, divmod(i, 4) if len(keys) == 2 else [i], strict=True))
        return run(series=f"dg ({', '.join(f'{k}={v}' for k, v in values.items())})", **values)

    runs = view_of(tmp_path, [*map(point, range(16)), run("lbfgs")]).experiment.runs
    *grid, other = series_looks(runs).values()
    assert len({(look.colour, look.dashes, look.marker) for look in grid}) == 16
    assert sum(look.colour[1:3] > look.colour[5:] for look in grid) >= 4  # More red than blue.
    assert other.colour not in {look.colour for look in grid}


@pytest.mark.parametrize("energy", [1e60, 1e289, 1.797e308, math.inf, math.nan])
def test_a_diverging_solver_flattens_no_other(tmp_path, energy):
    good = run(history={"psnr": (20, 24, 25)}, psnr=25, reference_energy=0.5)
    psnr = -10 * math.log10(energy)
    cells = {"psnr": psnr, "gap": energy, "reference_energy": 0.5}
    bad = run("bad", energy=(3, 9, energy), history={"psnr": (20, 19, psnr)}, **cells)
    view = view_of(tmp_path, on_pictures([good, bad], 2))
    with drawing.journal_style():
        gaps, psnrs = (
            next(convergence_figures(view.experiment, x))[1] for x in ("seconds", "psnr")
        )
        gaps.savefig(io.BytesIO(), dpi=20)
        statistics = dict(view.figures())["statistics"]
    assert 0.5 < gaps.axes[0].get_ylim()[0] < gaps.axes[0].get_ylim()[1] < 100
    assert 15 < psnrs.axes[0].get_ylim()[0] < psnrs.axes[0].get_ylim()[1] < 30
    assert "Diverged: bad." in texts(gaps)
    assert statistics.axes[-1].get_xlim()[0] > 20
    for _, table in (*view.tables(), *view.run_tables()):
        assert not re.search(r"\d{13}", table.latex())


@pytest.mark.parametrize("kind", ["convergence", "timing", "gradient", "orderings", "start"])
def test_a_solver_that_diverges_at_once_crashes_no_plot(tmp_path, kind):
    history = {"gradient_norm": (1, 1e150, 1e300), "tau": (1, 1, 1)}
    runs = [run(energy=(3, 1e60, 1e289), history=history, target=1e-4, start="data")]
    assert plot(write_experiment(tmp_path, runs, {"plot": {"type": kind}}))


@pytest.mark.parametrize("pictures", [2, 5, 6])
def test_too_few_pictures_give_no_interval_and_say_why(tmp_path, pictures):
    def runs(picture):
        return [run(psnr=20 + picture), run("lbfgs", psnr=20 + 2 * picture)]

    view, too_few = view_of(tmp_path, on_pictures(runs, pictures)), pictures < 6
    table = dict(view.tables())["statistics"]
    assert any("[" in cell for row in table.rows for cell in row) != too_few
    assert ("needs at least 6 pictures" in table.caption) == too_few
    assert ("needs at least 6" in " ".join(texts(dict(view.figures())["statistics"]))) == too_few
    (tmp_path / "s.csv").write_text(dict(view.data_files())["statistics.csv"], newline="")
    last = read_csv(tmp_path / "s.csv")[-1]
    assert (last["low"] == "", last["advantage_low"] == "") == (too_few, too_few)


def test_results_on_the_same_data_stand_side_by_side(tmp_path):
    runs = [
        run(case=f"c{b}", problem="p", case_label=f"p (b={b})", b=b, data_psnr=10, psnr=20 + b)
        for b in (0, 1)
    ]
    options = {"plot": {"figures": {"pictures": {"detail": [1, 1], "width": 5}}}}
    save_pictures(
        write_experiment(tmp_path, runs, options), ["c0-truth", "c0-data", "r001", "r002"]
    )
    ((_, figure),) = read_views(tmp_path)[0].pictures()
    wholes, details = figure.axes[::2], figure.axes[1::2]
    assert [axes.get_title() for axes in wholes] == ["Original", "Data", "b = 0", "b = 1"]
    assert [axes.get_xlabel() for axes in details] == ["", "10.00 dB", "20.00 dB", "21.00 dB"]
    assert [round(255 * np.max(axes.images[0].get_array())) for axes in details] == [0, 1, 2, 3]
    assert (wholes[0].patches[0].get_xy(), figure.get_figwidth()) == ((11.5, 13.5), 5)


def test_many_tall_pictures_continue_on_further_pages(tmp_path):
    names = [f"r{number:03}" for number in range(1, 20)]
    save_pictures(write_experiment(tmp_path, [run(series=name) for name in names]), names, (8, 24))
    pages = dict(read_views(tmp_path)[0].pictures())
    assert list(pages) == ["pictures", "pictures_2"]
    assert all(page.get_figheight() < 1.45 * page.get_figwidth() for page in pages.values())
    assert [axes.get_title() for page in pages.values() for axes in page.axes[::2]] == names


def test_the_report_leads_with_pictures_and_convergence(tmp_path):
    write_experiment(tmp_path, on_pictures([run()], 2), {"title": r"On $\alpha$"})
    save_pictures(tmp_path, ["r001"])
    page = report(tmp_path).read_text(encoding="utf-8")
    assert "<h2>On <i>α</i></h2>" in page
    figures = re.findall(r'alt="On α: (\w+)"', page)
    assert figures == ["pictures", "convergence_seconds", "statistics"]


def test_the_config_sets_titles_ranges_and_size(tmp_path):
    own = {"Title": "Mine", "x_range": [0.5, 7], "y_range": [1e-3, None], "y_label": "Gap"}
    shared = {"title": "All", "width": 4, "height": 3, "panel_titles": ["First"]}
    config = {"plot": {"figures": {"all": shared, "convergence_seconds": own}}}
    figures = dict(view_of(tmp_path, [run()], config).convergence())
    figure = figures["convergence_seconds"]
    (axes,) = figure.axes
    assert list(figure.get_size_inches()) == pytest.approx([4, 3])
    assert (axes.get_title(), axes.get_xlim(), axes.get_ylim()[0]) == ("First", (0.5, 7), 1e-3)
    assert {"Mine", "Gap"} <= set(texts(figure))
    assert "All" in texts(figures["convergence_iterations"])


@pytest.mark.parametrize(
    ("figures", "message"),
    [
        ({"picture": {}}, "figures has no key 'picture'. Did you mean 'pictures'?"),
        ({"all": {"titel": "A"}}, "figures.all has no key 'titel'. Did you mean 'title'?"),
        ({"all": 3}, "figures.all must be an object"),
        ({"all": {"width": 800}}, "figures.all.width is 800. Give inches"),
        ({"all": {"title": 3}}, "title is 3. Give text"),
        ({"all": {"panel_titles": ["A", "B"]}}, "2 titles, for 1 cases"),
        ({"pictures": {"columns": True}}, "Give a whole number"),
        ({"pictures": {"detail": [30, 40]}}, "as fractions"),
        ({"convergence_work": {"y_range": [0, 1]}}, "both above 0"),
        ({"convergence_work": {"x_range": [2, 1]}}, "low below high"),
    ],
)
def test_a_bad_option_is_refused_with_its_cure(tmp_path, capsys, figures, message):
    write_experiment(tmp_path, [run()], {"plot": {"figures": figures}})
    assert main(["plot", str(tmp_path)]) == 2
    error = capsys.readouterr().err
    assert message in error
    assert "manifest.json" in error


def test_other_keys_of_plot_stay_allowed_and_a_likely_slip_is_pointed_out(tmp_path):
    options = {"titel": 3, "figures": [1], "mine": {}, "headline": {}}
    with pytest.warns(UserWarning) as caught:
        view_of(tmp_path, [run()], {"plot": options})
    assert [str(each.message).partition("config's ")[2] for each in caught] == [
        "plot.titel is ignored. Did you mean plot.figures.FIGURE.title?",
        "plot.figures is ignored. It must be an object.",
    ]
