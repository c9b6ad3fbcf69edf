"""Results folders whose curves are known in closed form."""

import csv
import json
from pathlib import Path

import numpy as np

from elastica_plots.paper import claims_of, read_views

PAPER_CONFIGS = Path(__file__).parents[2] / "configs" / "paper"
PAPER_CONFIG_FILES = sorted(PAPER_CONFIGS.rglob("*.json"))


def run(solver="dg", *, energy=(3.0, 2.0, 1.5), history=None, **cells):
    """A row of runs.csv and its history, at one second an iteration."""
    k = np.arange(len(energy))
    row = {
        "case": "c001",
        "solver": solver,
        "series": solver,
        "status": "converged",
        "epsilon": 1e-4,
        "iterations": k[-1],
        "seconds": k[-1],
        "initial_energy": energy[0],
        "energy": energy[-1],
        "reference_energy": 1.0,
    }
    return row | cells, {"iteration": k, "seconds": k, "energy": energy} | (history or {})


def sampled(runs, pictures=6, seeds=3):
    """`runs` on each picture and seed; or, if it is a function, what it gives for the picture."""
    return [
        (
            row
            | {"case": f"{row['case']}-{picture}-{seed}", "image": f"{picture}.png", "seed": seed},
            history,
        )
        for picture in range(pictures)
        for seed in range(seeds)
        for row, history in (runs(picture) if callable(runs) else runs)
    ]


def write_csv(file, rows):
    with file.open("w", newline="", encoding="utf-8") as out:
        writer = csv.DictWriter(out, list(dict.fromkeys(key for row in rows for key in row)))
        writer.writeheader()
        writer.writerows(rows)


def read_csv(file):
    with file.open(newline="", encoding="utf-8") as lines:
        return list(csv.DictReader(lines))


def write_experiment(folder, runs, config=None, cores=2):
    folder.mkdir(parents=True, exist_ok=True)
    rows, history = [], []
    for number, (row, columns) in enumerate(runs, start=1):
        name = {"run": f"r{number:03}"}
        rows.append(name | row)
        for values in zip(*columns.values(), strict=True):
            history.append(name | dict(zip(columns, values, strict=True)))
    write_csv(folder / "runs.csv", rows)
    write_csv(folder / "history.csv", history)
    manifest = {"format_version": 1, "name": folder.name, "config": config or {}}
    manifest |= {"threads": 8, "cores": cores}
    machine = {"cpu": "A CPU", "simd_target": "AVX2", "compiler": "A compiler"}
    (folder / "manifest.json").write_text(json.dumps(manifest | machine))
    return folder


def paper_config(name):
    return json.loads(next(PAPER_CONFIGS.rglob(f"{name}.json")).read_text(encoding="utf-8"))


def claims(folder, config_name, runs, **options):
    """The verdicts on `runs`, had they come from that config of the paper."""
    write_experiment(folder, runs, paper_config(config_name), **options)
    return claims_of(read_views(folder)[0])


def claim(folder, config_name, runs, words, rival=None, **options):
    """The one claim whose statement has `words`."""
    (found,) = (
        each
        for each in claims(folder, config_name, runs, **options)
        if words in each.statement and rival in (None, each.rival)
    )
    return found
