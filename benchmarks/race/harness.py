"""Runs configs with the program, and writes them."""

import csv
import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

from definition import Json

DATA = Path(__file__).resolve().parents[2] / "data"
Row = dict[str, str]


def config_text(value: object, depth: int = 0) -> str:
    """JSON with a line for each solver, so that a case can be read and a change seen."""
    flat = json.dumps(value, ensure_ascii=False)
    if len(flat) <= 120 or not isinstance(value, dict | list):
        return flat
    indent = "\n" + "  " * depth
    if isinstance(value, list):
        lines, ends = [config_text(each, depth + 1) for each in value], "[]"
    else:
        lines, ends = [], "{}"
        for key, each in value.items():
            member = f'"{key}": {config_text(each, depth + 1)}'
            if depth and lines and len(lines[-1] + member) <= 104:
                lines[-1] += f", {member}"
            else:
                lines.append(member)
    return f"{ends[0]}{indent}  " + f",{indent}  ".join(lines) + indent + ends[1]


@dataclass(frozen=True)
class Harness:
    program: Path
    out: Path
    suite: Path
    threads: int

    def on_pictures(self, names: str | tuple[str, ...], size: int) -> Json:
        """The keys that put a problem on a picture, or on each of several."""
        folder = os.path.relpath(DATA, self.suite)
        image = [f"{folder}/{name}.png" for name in ([names] if isinstance(names, str) else names)]
        return {"image": image if len(image) > 1 else image[0], "size": size, "fit": "resize"}

    def write(self, name: str, config: Json) -> Path:
        file = self.suite / f"{name}.json"
        draft = self.suite / f".{name}.tmp"
        draft.write_text(config_text(config) + "\n", encoding="utf-8")
        return draft.replace(file)

    def run(self, name: str, config: Json, solver: Path | None = None) -> list[list[Row]]:
        """Counts, and times nothing. Returns the rows of runs.csv, case by case."""
        # Beside the suite's configs, so that the same paths hold.
        file = self.write(f".{name}", {"name": name, "timing": "off", "history": "brief"} | config)
        try:
            options = ["--out", str(self.out), "--threads", str(self.threads)]
            options += ["--solver", str(solver)] if solver else []
            subprocess.run([self.program, "run", file, *options], check=True)
        finally:
            file.unlink()
        cases: dict[str, list[Row]] = {}
        for row in self.rows(name, "runs.csv"):
            cases.setdefault(row["case"], []).append(row)
        return list(cases.values())

    def rows(self, name: str, file: str) -> list[Row]:
        """Of a table that the config of this name has written."""
        with (self.out / name / file).open(newline="", encoding="utf-8") as lines:
            return list(csv.DictReader(lines))
