"""The shipped suites, and small ones cut from it."""

import csv
import json
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
SUITE = TOP / "configs" / "suite" / "v1"
TWO_TRACKS = SUITE.with_name("v2")


def suite_config(name, suite=SUITE):
    return json.loads((suite / f"{name}.json").read_text(encoding="utf-8"))


def rows_of(file):
    with Path(file).open(newline="", encoding="utf-8") as lines:
        return list(csv.DictReader(lines))


def small_suite(folder):
    """Two solvers on two easy cases of the suite, and on one picture for quality.

    Counts end every run, so nothing depends on the machine's speed.
    """

    def cut(case, image):
        solvers = [each for each in case["solvers"] if each["type"] in ("auto", "ipiano")]
        return case | {"image": str(SUITE / image), "solvers": solvers or case["solvers"]}

    energy, quality = suite_config("energy"), suite_config("quality")
    cases = energy["problem"]
    smooth = next(case for case in cases if case["label"] == "L2")
    rough = next(c for c in cases if c["label"] == "L1" and c["image"] != smooth["image"])
    energy["problem"] = [cut(case, case["image"]) for case in (smooth, rough)]
    quality["problem"] = [cut(case, case["image"][0]) for case in quality["problem"]]
    for config, iterations in ((energy, 100), (quality, 30)):
        config["stop"] |= {"max_seconds": 100, "max_iterations": iterations}
        config["repetitions"] = 1
        del config["profiles"]
    # As if the search had missed the minimum.
    energy["problem"][0]["reference"]["energy"] *= 1.001
    folder.mkdir()
    for name, config in (("energy", energy), ("quality", quality)):
        (folder / f"{name}.json").write_text(json.dumps(config))
    return folder


def small_two_tracks(folder):
    """Version 2 with two solvers, two tasks on one small picture, and one easy case of V.

    Counts end every run here too.
    """
    names = ("task", "task_entrant", "energy", "energy_entrant")
    configs = {name: suite_config(name, TWO_TRACKS) for name in names}

    def is_kept(solver):
        return solver["type"] in ("auto", "halm")

    for name in ("task", "task_entrant"):
        configs[name]["problem"] = [
            problem | {"image": problem["image"][0], "size": 32}
            for problem in configs[name]["problem"]
            if problem["label"] in ("Heavy noise", "Random loss")
            and all(map(is_kept, problem.get("solvers", [])))
        ]
    for name in ("energy", "energy_entrant"):
        del configs[name]["problem"][1:]
    case = configs["energy"]["problem"][0]
    case["solvers"] = list(filter(is_kept, case["solvers"]))
    folder.mkdir()
    for name, config in configs.items():
        config["stop"] |= {
            "max_seconds": 100,
            "max_iterations": 400 if name == "energy_entrant" else 40,
        }
        config["tuning"] = config.get("tuning", {}) | {"trials": 3, "max_iterations": 20}
        config["repetitions"] = 1
        text = json.dumps(config).replace("../../../data", str(TOP / "data"))
        (folder / f"{name}.json").write_text(text)
    return folder
