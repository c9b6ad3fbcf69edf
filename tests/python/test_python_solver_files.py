"""Solvers in files, through the program. They are here because the Python ones need the package."""

import csv
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import elastica_dg as dg

EXAMPLES = Path(__file__).parents[2] / "examples" / "solvers"
needs_octave = pytest.mark.skipif(not shutil.which("octave-cli"), reason="needs Octave")
READY = "echo ready; read answer\n"


@pytest.fixture(autouse=True)
def folders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("scratch").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "scratch"))
    monkeypatch.setenv("ELASTICA_PYTHON", sys.executable)
    monkeypatch.setenv("ELASTICA_MATLAB", "octave-cli")


def write(name, text):
    if name.endswith(".py"):
        text = "import os, time\ndef solve(problem, u, report):\n    " + text
    elif name.endswith(".m"):
        text = f"function u = {name[:-2]}(problem, u, report)\n{text}\nend"
    else:
        text = "#!/bin/sh\n" + text
    Path(name).write_text(text + "\n")
    Path(name).chmod(0o755)
    return Path(name)


def run_arguments(*files, solvers=({"type": "gradient-descent"},), **stop):
    np.save("image.npy", np.random.default_rng(1).random((9, 14)))
    problem = {"type": "denoise", "image": "image.npy", "a": [0.1, 0.2], "b": 0.02}
    config = {"problem": problem, "solvers": solvers, "stop": {"max_iterations": 12, **stop}}
    Path("c.json").write_text(json.dumps(config))
    return ["run", "c.json", *(f"--solver={file}" for file in files)]


def rows(name, solver):
    with Path(f"out/c/{name}.csv").open(encoding="utf-8", newline="") as file:
        return [row for row in csv.DictReader(file) if row["solver"] == solver]


def eventually(condition):
    deadline = time.monotonic() + 30
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


def gone(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True, text=True).stdout
    return state.strip()[:1] in ("", "Z")


@pytest.mark.parametrize(
    "name",
    ["descent_python.py", "descent_c.c", pytest.param("descent_matlab.m", marks=needs_octave)],
)
def test_the_examples_match_the_built_in_solver(elastica, problem, name):
    file = EXAMPLES / name
    if file.suffix == ".c":
        subprocess.run(["cc", "-Wall", "-Werror", "-o", file.stem, file], check=True)
        file = Path(file.stem)
    runs = [dg.solve(problem, solver, max_iterations=15) for solver in (file, "gradient-descent")]
    np.testing.assert_allclose(*([r.energy for r in run.history] for run in runs), rtol=1e-12)

    elastica([*run_arguments(file), "--jobs=1"])  # The second case reuses the interpreter.
    outside, inside = (
        [float(row["energy"]) for row in rows("runs", solver)]
        for solver in (file.stem, "gradient-descent")
    )
    assert len(outside) == 2
    np.testing.assert_allclose(outside, inside, rtol=1e-12)
    assert not list(Path("scratch").iterdir())


FAULTS = [
    (
        "raises.py",
        "print('so far'); raise KeyError('oops')",
        "so far | raises.py, line 3: KeyError",
    ),
    ("crashes.py", "print('so far'); os.kill(os.getpid(), 11)", "). Its last output: so far"),
    ("syntax.py", "return (", "SyntaxError"),
    ("nan.py", "report(u + float('nan'))", "NaN"),
    ("shape.py", "return u.T", "shape (64, 48)"),
    ("silent", "", "without reporting"),
    ("exits", "printf 'bad \\377\\033 luck' >&2; exit 3", "status 3. Its last output: bad \ufffd"),
    ("rubbish", "echo hello world", 'printed "hello world"'),
    ("flood", "exec cat /dev/zero", "not in the protocol"),
    ("early", "echo iterate", '"ready" first'),
    ("negative", READY + "echo iterate -1", "not in the protocol"),
    ("cut", READY + 'echo > "$1/u.npy"; echo iterate', "cannot be read"),
    ("long", READY + 'echo >> "$1/u.npy"; echo iterate', "3072 values"),
    ("other", READY + 'cp other.npy "$1/u.npy"; echo iterate', "shape (64, 48)"),
    ("nans", READY + 'cp nans.npy "$1/u.npy"; echo iterate', "NaN"),
    ("whole", READY + 'cp whole.npy "$1/u.npy"; echo iterate', "array of floats"),
    pytest.param("errs.m", "disp('so far'); error('oops');", "line 2: oops", marks=needs_octave),
    pytest.param("nan_m.m", "u(1) = NaN;", "NaN", marks=needs_octave),
    pytest.param("roots_m.m", "u = sqrt(-u);", "complex", marks=needs_octave),
    pytest.param("turns.m", "u = u';", "size [64 48]", marks=needs_octave),
]


@pytest.mark.parametrize(("name", "text", "cause"), FAULTS)
def test_a_fault_fails_the_run_and_names_itself(problem, name, text, cause):
    np.save("other.npy", problem.data.T)
    np.save("nans.npy", problem.data * np.nan)
    np.save("whole.npy", problem.data.astype(np.uint8))
    result = dg.solve(problem, write(name, text))
    assert result.status == "failed"
    assert cause in result.message
    assert np.array_equal(result.image, problem.data)


def test_any_layout_of_floats_is_read(problem):
    image = np.asfortranarray(problem.data / 2, dtype=">f4")
    np.save("mine.npy", image)
    result = dg.solve(problem, write("copies", READY + 'cp mine.npy "$1/u.npy"; echo iterate'))
    assert np.array_equal(result.image, image)


def test_only_the_solvers_own_time_counts(problem):
    script = "sleep 0.2\n" + READY + "sleep 0.1; echo iterate 0.001 2 3; read a; echo iterate 1e6"
    result = dg.solve(problem, write("timed", script), tolerance=0)
    assert 0.001 <= result.history[1].seconds < 0.1
    assert result.seconds < 1e3
    assert result.work == 4


def test_a_hang_fails_its_own_run_alone(elastica, monkeypatch):
    monkeypatch.setenv("ELASTICA_PATIENCE", "0.3")
    file = write("hangs", READY + "sleep 600 & echo $! >> pids; echo thinking >&2; wait")
    elastica(run_arguments(file), status=1)
    assert {row["status"] for row in rows("runs", "gradient-descent")} == {"max_iterations"}
    for row in rows("runs", "hangs"):
        assert row["status"] == "failed"
        assert "hangs" in row["message"] and "thinking" in row["message"]
    assert eventually(lambda: all(map(gone, Path("pids").read_text().split())))


def test_max_seconds_ends_a_hang_but_not_a_late_iteration(problem):
    late = write("late", READY + "sleep 0.2; echo iterate")
    assert dg.solve(problem, late, max_seconds=0.01).status == "timeout"
    result = dg.solve(problem, write("hangs", READY + "sleep 600"), max_seconds=0.01)
    assert result.status == "failed"
    assert "max_seconds" in result.message


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_nothing_outlives_the_program(program, ending):
    apart = "setsid" if sys.platform == "linux" else ""
    script = "trap '' INT TERM HUP\n" + READY + f"sleep 600 & near=$!; {apart} sleep 600 &\n"
    script += "echo $$ $near $! > p; mv p pids; wait"
    with subprocess.Popen([program, *run_arguments(write("stays", script)), "--jobs=1"]) as harness:
        assert eventually(Path("pids").exists)
        harness.send_signal(ending)
        harness.wait(30)
    assert eventually(lambda: all(map(gone, Path("pids").read_text().split())))
    assert eventually(lambda: not list(Path("scratch").iterdir()))


def test_runs_are_kept_until_the_file_is_edited(elastica):
    def run(factor):
        text = f"print('chatter'); print(os.getpid(), file=open('calls', 'a')); return {factor} * u"
        elastica([*run_arguments(write("mine.py", text)), "--jobs=1"])
        return Path("calls").read_text().split(), rows("runs", "mine")[0]["energy"]

    calls, energy = run(0.5)
    assert len(calls) == 2 and len(set(calls)) == 1
    assert run(0.5) == (calls, energy)
    assert run(0.6)[1] != energy


@pytest.mark.parametrize(
    ("name", "text", "helper"),
    [
        ("mine.py", "import first", "tools/deep.py"),
        pytest.param("mine.m", "u = first(u);", "private/deep.m", marks=needs_octave),
    ],
)
def test_the_fingerprint_follows_helpers_and_no_other_file(elastica, name, text, helper):
    def fingerprint():
        elastica([*run_arguments(file, max_iterations=0), "--force"])
        return re.findall(r'"fingerprint": "(\w+)"', Path("out/c/manifest.json").read_text())

    file = write(name, text)
    Path(helper).parent.mkdir()
    for path in (helper, Path(helper).with_name("__init__.py"), f"first{file.suffix}"):
        Path(path).write_text("import tools")
    before = fingerprint()
    Path(f"firs{file.suffix}").write_text("unused")
    assert fingerprint() == before
    Path(helper).write_text("edited")
    assert fingerprint() != before


@needs_octave
def test_a_matlab_function_may_clear_functions_and_have_a_name_of_the_hosts(problem):
    result = dg.solve(problem, write("run_solver.m", "clear functions; report(u / 2); u = 7;"))
    assert result.status == "converged"
    assert np.array_equal(result.image, problem.data / 2)


RETURNS = [
    ("returns.py", "for k in range(6): report(u if k < 5 else u / 2)"),
    (
        "returns",
        READY + "for k in 1 2 3 4 5; do echo iterate; read a; done\n"
        'cp half.npy "$1/u.npy"; echo iterate; read a',
    ),
    pytest.param("returns.m", "for k = 1:5, report(u); end; u = u / 2;", marks=needs_octave),
]


@pytest.mark.parametrize(("name", "text"), RETURNS)
def test_a_solver_that_pauses_and_then_returns_has_converged(problem, name, text):
    np.save("half.npy", problem.data / 2)
    result = dg.solve(problem, write(name, text))
    assert (result.status, result.iterations) == ("converged", 6)
    assert np.array_equal(result.image, problem.data / 2)


def test_replace_start_is_our_key_and_not_the_solvers(noisy, holes):
    problem = dg.Problem(noisy, a=0.1, mask=holes)
    file = write("keeps.py", "report(u)")
    kept = dg.solve(problem, file, continuation="on", replace_start="off")
    assert np.array_equal(kept.image, problem.data)
    assert "replaced" in dg.solve(problem, file, continuation="on").message


@needs_octave
@pytest.mark.parametrize("start_up", [".octaverc", "startup.m"])
def test_a_start_up_file_may_change_the_folder(problem, tmp_path, monkeypatch, start_up):
    home = tmp_path / "home"
    home.mkdir()
    (home / start_up).write_text(f"cd('{home}'); setenv('STARTED', '4');\n")
    monkeypatch.setenv("HOME", str(home))
    monkeypatch.setenv("OCTAVE_PATH", str(home))
    result = dg.solve(problem, write("divides.m", "u = u / str2double(getenv('STARTED'));"))
    assert result.status == "converged", result.message
    assert np.array_equal(result.image, problem.data / 4)


def test_the_manuals_shell_solver_runs(problem):
    page = (EXAMPLES.parents[1] / "docs/reference/protocol.md").read_text(encoding="utf-8")
    result = dg.solve(problem, write("still", re.search("#!/bin/sh\n(.*?)```", page, re.S)[1]))
    assert (result.status, result.iterations) == ("converged", 20)


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
@pytest.mark.parametrize("ending", ["echo rubbish; wait", "exit 1"])
def test_children_that_leave_the_group_end_too(problem, ending):
    child = "sh -c 'echo $$ > {0}.new; mv {0}.new {0}; exec sleep 600' &\n"
    script = "timeout 600 " + child.format("a") + "setsid " + child.format("b")
    script += "until [ -f a ] && [ -f b ]; do sleep 0.01; done; " + ending
    assert dg.solve(problem, write("spawns", script)).status == "failed"
    assert eventually(lambda: all(gone(Path(name).read_text().strip()) for name in "ab"))


def test_the_working_folder_is_not_searched_for_code(elastica):
    for name in ("numpy.py", "elastica_dg.py", "json.py"):
        Path(name).write_text("raise SystemExit('ran a stranger')")
    elastica(run_arguments(EXAMPLES / "descent_python.py"))
    assert rows("runs", "descent_python")[0]["status"] == "max_iterations"


def test_what_cannot_run_is_refused_in_one_line(elastica, monkeypatch):
    monkeypatch.setenv("ELASTICA_PYTHON", os.fspath(shutil.which("false")))
    Path("notes.txt").write_text("text")
    for name, text in [("bare", "echo"), ("dos", "#!/bin/sh\r\n"), ("lost", "#! /no/julia -q\n")]:
        write(name, "").write_bytes(text.encode())
    for file, cure in [
        ("bare", "#!/bin/sh"),
        ("dos", "line endings"),
        ("lost", "needs /no/julia,"),
        ("absent.py", "absent.py"),
        ("notes.txt", "chmod +x"),
        (write("my-solver.m", ""), "letters, digits"),
        (write("mine.py", "pass"), "pip install"),
    ]:
        (line,) = elastica(run_arguments(file), status=2).stderr.splitlines()
        assert cure in line
