"""The check of links, and the filling of the speed tables."""

import json
import math
import subprocess
import sys
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
MANUAL = "docs"  # Written apart, so that the check does not take this file's paths for links.


def run_script(script, *arguments, folder):
    command = [sys.executable, TOP / script, *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def test_only_broken_links_are_reported(tmp_path):
    (tmp_path / MANUAL).mkdir()
    (tmp_path / MANUAL / "b.md").write_text(
        "# The `runs.csv` file\n# Twice\n# Twice\n```\n# No\n```"
    )
    (tmp_path / MANUAL / "a.md").write_text(
        "# Top\n[a](#top) [b](b.md#the-runscsv-file) [c](b.md#twice-1) [d](https://example.org)\n"
        "`f[0](code)` ![e](lost.png) [two\nlines](b.md#no)"
    )
    (tmp_path / "c.cpp").write_text(f"// See {MANUAL}/b.md and {MANUAL}/moved.md.")
    done = run_script("make/check_links.py", f"{MANUAL}/a.md", "c.cpp", folder=tmp_path)
    assert done.returncode == 1
    links = [line.split(": ")[1] for line in done.stderr.splitlines()]
    assert links == ["lost.png", "b.md#no", f"{MANUAL}/moved.md"]


def test_the_speed_tables_show_medians_and_leave_other_parts(tmp_path):
    def timed(name, time, kind="iteration", **more):
        run = {"name": f"{name}/iterations:1", "family_index": 0, "run_type": kind}
        return run | {"real_time": time} | more

    race = {"auto_ms": 2, "arrivals": 8, "dg_auto_ratio": math.inf, "rival_ratio": 4.5, "wins": 7}
    runs = [
        *(timed("pass", time) for time in (9, 1, 2)),
        timed("pass", 100, "aggregate"),
        timed("race/L2", 1000, label="lbfgs", **race),
        timed("idle/dg/side=512/threads=1", 30),
        timed("idle/dg/side=512/threads=2", 20),
    ]
    report = {"context": {"simd_target": "AVX2"}, "benchmarks": runs}
    (tmp_path / "report.json").write_text(json.dumps(report))
    bench = tmp_path / "bench"
    bench.write_text('#!/bin/sh\ncp report.json "${2#*=}"\n')
    bench.chmod(0o755)
    page = tmp_path / "page.md"
    other = "<!-- generated: race/times -->\nkept\n<!-- end -->\n"
    keys = "races", "kernels", "threads"
    page.write_text(other + "".join(f"<!-- generated: speed/{k} -->\n<!-- end -->\n" for k in keys))

    script = "benchmarks/speed_tables.py"
    done = run_script(script, "speed.csv", page, "--measure", bench, folder=tmp_path)
    assert done.returncode == 0, done.stderr
    text = page.read_text(encoding="utf-8")
    assert text.startswith(other)
    assert "| L2 | lbfgs | 2.0 | 8 | 4.5 | 7 | missed |" in text
    assert "| a pass of auto | 2.00 |" in text
    assert "| dg | 30.0 | 2 | 1.50 |" in text
