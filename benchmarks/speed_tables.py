"""Fills the `speed/` parts of a page from a CSV file of benchmark results: `make bench-page`.

With `--measure PROGRAM`, it first runs the benchmarks that the page shows, and writes that file.
"""

import argparse
import json
import math
import platform
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path
from statistics import median
from typing import Any

from elastica_plots.files import csv_text, read_csv, write_file
from elastica_plots.manual import fill
from elastica_plots.tables import Table, markdown_text

# A benchmark's name, then a measure's, then the value as the CSV file has it.
Results = dict[str, dict[str, str]]

KERNELS = {
    "sweep/reference/colour/tol=1e-06": "a DG sweep, scalar reference kernel",
    "sweep/simd/colour/tol=1e-06": "a DG sweep, colour ordering",
    "sweep/simd/natural/tol=1e-06": "a DG sweep, natural ordering",
    "sweep/simd/random/tol=1e-06": "a DG sweep, random ordering",
    "sweep/simd-float/colour/tol=0.3": "a sweep of dg-auto: float, root tolerance 0.3",
    "pass": "a pass of auto",
    "energy": "the energy",
    "gradient": "the energy and its gradient",
    "prox/20 iterations": "20 iterations of iPiano's prox for exact TV",
}
RACES = (
    "L2, ε = 1e-[2468]",
    "L2, a = 0.1, b = 0.2",
    "L[12], exact TV, ε = 1e-[24]",
    "95 % lost, random start, gap 1e-[24]",
    "deblur, shake of 19, σ = 0.01",
    "zoom by 2",
)
SHOWN = [*KERNELS, *(f"race/{each}" for each in RACES), "idle/.*", "size/.*"]
# The peak of memory is the whole process's, so it gets a process of its own.
FILTERS = ("peak_memory", f"^({'|'.join(SHOWN)})/iterations")
COUNTERS = ("auto_ms", "arrivals", "dg_auto_ratio", "rival_ratio", "wins", "bytes_per_pixel")
COLUMNS = ("benchmark", "measure", "value")


def processor() -> str:
    info = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.*)", info.read_text() if info.exists() else "")
    return found[1] if found else platform.machine()


def medians(report: dict[str, Any]) -> Results:
    """From Google Benchmark's JSON, in the order in which the benchmarks are defined."""
    repeats: dict[str, list[dict[str, Any]]] = {}
    for run in sorted(report["benchmarks"], key=lambda run: run["family_index"]):
        if run["run_type"] == "iteration":
            repeats.setdefault(run["name"].partition("/iterations:")[0], []).append(run)
    results: Results = {}
    for name, runs in repeats.items():
        measures = [key for key in COUNTERS if key in runs[0]] or ["real_time"]
        results[name] = {key: f"{median(run[key] for run in runs):.5g}" for key in measures}
        if "label" in runs[0]:
            results[name]["rival"] = runs[0]["label"]
    return results


def measure(program: Path, filters: Iterable[str]) -> Results:
    results: Results = {}
    with tempfile.TemporaryDirectory() as scratch:
        output = Path(scratch) / "report.json"
        for each in filters:
            flags = f"--benchmark_filter={each}", f"--benchmark_out={output}"
            subprocess.run([program.resolve(), *flags], check=True)
            report = json.loads(output.read_text(encoding="utf-8"))
            machine = {"cpu": processor(), "simd_target": report["context"]["simd_target"]}
            results |= {"machine": machine} | medians(report)
    return results


def store(results: Results, file: Path) -> None:
    rows = [(name, *pair) for name, values in results.items() for pair in values.items()]
    write_file(file, csv_text(COLUMNS, rows))


def load(file: Path) -> Results:
    results: Results = {}
    for row in read_csv(file, COLUMNS):
        results.setdefault(row.text("benchmark"), {})[row.text("measure")] = row.text("value")
    return results


def shown(value: str | float, decimals: int = 1) -> str:
    return "missed" if math.isinf(float(value)) else f"{float(value):.{decimals}f}"


def race_table(results: Results) -> Table:
    rows = [
        (
            name.removeprefix("race/"),
            # Where every rival, or auto itself, mostly misses, no rival is the best.
            each["rival"] if "inf" not in (each["rival_ratio"], each["auto_ms"]) else "",
            shown(each["auto_ms"]),
            each["arrivals"],
            shown(each["rival_ratio"]) if each["auto_ms"] != "inf" else "",
            each["wins"],
            shown(each["dg_auto_ratio"]) if each["auto_ms"] != "inf" else "",
        )
        for name, each in results.items()
        if name.startswith("race/")
    ]
    header = (
        "Problem",
        "Best rival",
        "auto (ms)",
        "Reached",
        "Rival / auto",
        "Wins",
        "dg-auto / auto",
    )
    return Table("", header, rows, text_columns=2)


def kernel_table(times: dict[str, float]) -> Table:
    rows = [(words, shown(times[name], 2)) for name, words in KERNELS.items() if name in times]
    return Table("", ("Step", "Milliseconds"), rows)


def thread_table(times: dict[str, float]) -> Table:
    rows = []
    for name, time in times.items():
        found = re.fullmatch(r"(idle/(.*)/side=512/threads=)(\d+)", name)
        if found and found[3] != "1":
            alone = times[found[1] + "1"]
            rows.append((found[2], shown(alone), found[3], shown(alone / time, 2)))
    return Table("", ("Solver", "One thread (ms)", "Threads", "Speed-up"), rows)


def size_table(results: Results, times: dict[str, float]) -> Table:
    rows = [
        (f"nanoseconds a pixel for 20 iterations, at {side}×{side}", shown(1e6 * time / side**2, 0))
        for side in (512, 4096)
        if (time := times.get(f"size/auto/side={side}/threads=1"))
    ]
    if memory := results.get("peak_memory/auto"):
        rows.append(
            ("peak memory in bytes a pixel, at 2048×2048", shown(memory["bytes_per_pixel"], 0))
        )
    return Table("", ("Cost of auto", "Value"), rows)


def generated_parts(results: Results) -> dict[str, str]:
    times = {
        name: float(each["real_time"]) for name, each in results.items() if "real_time" in each
    }
    machine = "Measured on {cpu} ({simd_target}).".format_map(results["machine"])
    return {
        "speed/machine": markdown_text(machine) + "\n",
        "speed/races": race_table(results).markdown(),
        "speed/kernels": kernel_table(times).markdown(),
        "speed/threads": thread_table(times).markdown(),
        "speed/size": size_table(results, times).markdown(),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path)
    parser.add_argument("page", type=Path)
    parser.add_argument("--measure", type=Path, metavar="PROGRAM")
    parser.add_argument("--filter", nargs="+", default=FILTERS, help="other benchmarks to measure")
    arguments = parser.parse_args()
    try:
        if arguments.measure:
            store(measure(arguments.measure, arguments.filter), arguments.results)
        fill(arguments.page, generated_parts(load(arguments.results)), prefix="speed/")
    except (ValueError, OSError, subprocess.CalledProcessError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
