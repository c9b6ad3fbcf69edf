"""What only a real process shows: exit statuses, signals, full disks and memory, locks, Slurm."""

import csv
import json
import os
import pty
import resource
import signal
import subprocess
import sys
from pathlib import Path

import pytest

SMALL = {"type": "square", "level": 3, "a": 1, "stop": {"max_iterations": 3}}
ENDLESS = {"type": "square", "level": 8, "a": 1, "stop": {"max_iterations": 1e9, "tolerance": 0}}


def write_config(*problems, name="c", label="dg"):
    solvers = [{"type": "dg", "label": label}]
    Path(f"{name}.json").write_text(json.dumps({"problem": problems, "solvers": solvers}))


def column(name, folder="out/c"):
    with Path(folder, "runs.csv").open(newline="") as file:
        return [row[name] for row in csv.DictReader(file)]


def test_exit_statuses(elastica):
    write_config(SMALL)
    assert "r001" in elastica("run c.json --dry-run").stdout
    assert not Path("out").exists()
    assert "max_iterations" in elastica("run c.json").stdout
    assert "bit for bit" in elastica("verify out").stdout
    elastica("run c.json --out other --set seed=2")
    assert "energy" in elastica("verify out --against other", status=1).stdout
    assert "missing r001" in elastica("run c.json --collect --set seed=3", status=1).stderr
    for usage in ["", "rnu", "run", "run absent.json", "run c.json --thread 2", "verify nowhere"]:
        assert elastica(usage, status=2).stdout == ""
    for option in ["--threads 0", "--shard 0/2", "--shard 3/2", "--shard 1", "--out c.json"]:
        assert option.split()[0] in elastica(f"run c.json {option}", status=2).stderr
    for command in ["run", "verify", "slurm", "solvers", "schema"]:
        assert "Examples:" in elastica(f"{command} --help").stdout


def test_a_value_that_is_no_number_is_told_what_to_be(elastica):
    for option in ["--factor 1.5", "--threads two"]:
        assert "give a whole number" in elastica(f"zoom a.png b.png {option}", status=2).stderr
    for option in ["--strength 1,5", "-a much"]:
        assert "give a number" in elastica(f"zoom a.png b.png {option}", status=2).stderr
    for option in ["-a much", "-a 1 -a 2"]:
        assert "option '-a'" in elastica(f"zoom a.png b.png {option}", status=2).stderr


def test_help_fits_100_columns(elastica):
    commands = ["run", "verify", "slurm", "solvers", "schema"]
    commands += ["denoise", "inpaint", "deblur", "zoom", "compare"]
    for words in ["--help", "solvers", *(f"{command} --help" for command in commands)]:
        assert max(map(len, elastica(words).stdout.splitlines())) <= 100, words


def test_a_bundled_config_runs_on_an_image_in_the_working_folder(elastica):
    root = Path(__file__).parents[2]
    Path("mine.png").write_bytes((root / "data/mri.png").read_bytes())
    config = root / "configs/examples/denoise.json"
    elastica(["run", config, "--profile=quick", "--set", "problem.image=mine.png", "--threads=1"])
    assert set(column("image", "out/denoise")) == {"mine.png"}


@pytest.mark.parametrize(("sent", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_a_signal_costs_only_the_run_in_hand(elastica, program, sent, status):
    write_config(SMALL, ENDLESS)
    with subprocess.Popen([program, "run", "c.json"], stderr=subprocess.PIPE, text=True) as process:
        try:
            next(line for line in process.stderr if "after 3 iterations" in line)
        finally:
            process.send_signal(sent)
        assert process.wait() == status
    assert not list(Path("out").rglob("*.csv"))
    done = elastica("run c.json --set problem.1.stop.max_seconds=1e-9")
    assert "1 computed, 1 from the store" in done.stdout
    assert column("status") == ["max_iterations", "timeout"]
    assert column("iterations") == ["3", "1"]


def test_a_terminal_gets_a_bar_with_the_time_left(elastica, program):
    write_config(SMALL, ENDLESS)
    screen, terminal = pty.openpty()
    shown = b""
    with subprocess.Popen(
        [program, "run", "c.json"], stderr=terminal, env={"TERM": "xterm"}
    ) as process:
        os.close(terminal)
        try:
            while b"left" not in shown:
                shown += os.read(screen, 1000)
        finally:
            process.kill()
    os.close(screen)
    assert b"\r[##########----------]  50%" in shown


def test_a_full_disk_leaves_earlier_results_whole(elastica, program):
    def leave_little_room():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    write_config(SMALL)
    elastica("run c.json")
    before = Path("out/c/runs.csv").read_bytes()
    write_config(SMALL | {"level": [3, 4, 7]})
    done = subprocess.run(
        [program, "run", "c.json"], preexec_fn=leave_little_room, capture_output=True
    )
    assert done.returncode == 1
    assert b"File too large" in done.stderr
    assert Path("out/c/runs.csv").read_bytes() == before
    assert not list(Path("out").rglob("*.tmp"))
    assert "1 computed, 2 from the store" in elastica("run c.json").stdout


def test_processes_may_share_an_output_folder(elastica, program):
    write_config(SMALL | {"a": list(range(1, 13))})
    processes = [subprocess.Popen([program, "run", "c.json", "--threads=1"]) for _ in range(3)]
    assert [process.wait() for process in processes] == [0, 0, 0]
    assert "in 12 runs" in elastica("verify out").stdout


HOLD_LOCK = """import fcntl, sys
file = open(sys.argv[1], "r+")
fcntl.lockf(file, fcntl.LOCK_EX)
print(flush=True)
sys.stdin.read()
"""


def test_writers_wait_for_a_lock_until_its_holder_dies(elastica, program):
    write_config(SMALL)
    elastica("run c.json")
    Path("out/c/.runs.csv.0.tmp").touch()
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(
        [sys.executable, "-c", HOLD_LOCK, "out/.store/locks/c"], **pipes
    ) as holder:
        holder.stdout.readline()
        commands = [[program, "run", "c.json", f"--set=problem.a={a}"] for a in (2, 3, 4)]
        writers = [subprocess.Popen(command, **pipes) for command in commands]
        for writer in writers:
            assert any(b"waiting for another process" in line for line in writer.stderr)
        writers[2].send_signal(signal.SIGINT)
        assert writers[2].wait() == 130
        assert column("a") == ["1"]
        assert Path("out/c/.runs.csv.0.tmp").exists()
        holder.kill()
        for writer in writers:
            writer.communicate()
    assert [writer.returncode for writer in writers[:2]] == [0, 0]
    assert column("a") in (["2"], ["3"])
    assert not list(Path("out").rglob("*.tmp"))
    assert "bit for bit" in elastica("verify out").stdout


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_running_out_of_memory_loses_no_finished_run(elastica, program):
    def capped(*options):
        def cap():
            resource.setrlimit(resource.RLIMIT_DATA, (300_000_000, 300_000_000))

        command = [program, "run", "c.json", "--threads=1", *options]
        done = subprocess.run(command, preexec_fn=cap, capture_output=True, text=True)
        if "Sanitizer" in done.stderr:
            pytest.skip("a sanitiser's shadow memory is over the cap")
        assert done.returncode == 1
        assert "out of memory" in done.stderr
        assert "bad_alloc" not in done.stderr
        return done

    # 2048² pixels are 34 MB: the data fits, and the solver's vectors do not.
    large = SMALL | {"level": 11, "solvers": {"type": "lbfgs"}, "stop": {"max_iterations": 30}}
    write_config(SMALL, large, SMALL | {"a": 2})
    capped()
    assert column("status") == ["max_iterations", "failed", "max_iterations"]
    assert column("message")[1].startswith("out of memory")
    before = Path("out/c/runs.csv").read_bytes()
    assert "problem[1]" in capped("--set=problem.1.level=12").stderr
    assert Path("out/c/runs.csv").read_bytes() == before
    smaller = elastica("run c.json --threads=1 --set problem.1.level=4")
    assert "1 computed, 2 from the store" in smaller.stdout


FAKE_SBATCH = """#!/bin/sh
echo "$*" >> calls
for script; do :; done
for task in 1 2; do SLURM_ARRAY_TASK_ID=$task sh "$script" >&2 || exit; done
echo '41;cluster'
"""


def submit(script, *options):
    """Returns what the script gave sbatch, for the shards and for their collection."""
    Path("sbatch").write_text(FAKE_SBATCH)
    Path("sbatch").chmod(0o755)
    path = f"{Path.cwd()}:{os.environ['PATH']}"
    subprocess.run([script, *options], env=os.environ | {"PATH": path}, check=True)
    return Path(script).with_name("calls").read_text().splitlines()


def test_the_collection_gets_no_array_limit_and_no_gpu(elastica):
    write_config(SMALL | {"a": [1, 2]})
    options = "--sbatch=--array=1-2%1 --sbatch=--account=lab --collect-sbatch=--partition=small"
    script = elastica(f"slurm c.json {options}").stdout.strip()
    assert submit(script, "--gres", "gpu:1", "-q", "long", "--exclusive", "--time-min=3") == [
        "--parsable --array=1-2%1 --account=lab --gres gpu:1 -q long --exclusive --time-min=3 "
        "shards.sbatch",
        "--parsable --account=lab -q long --partition=small --dependency=afterany:41 "
        "collect.sbatch",
    ]
    assert column("threads") == ["1", "1"]
    assert "--cpus-per-task=1\n" in Path("out/slurm/shards.sbatch").read_text()
    elastica("slurm c.json --threads 48")
    assert "--cpus-per-task=48\n" in Path("out/slurm/shards.sbatch").read_text()


def test_a_solver_file_reaches_the_shards_and_verify_asks_for_it(elastica):
    write_config(SMALL | {"a": [1, 2]})
    Path("halve.py").write_text(
        "def solve(problem, u, report):\n    while report(u := u / 2):\n        pass\n"
    )
    submit(elastica("slurm c.json --solver halve.py").stdout.strip())
    assert column("solver") == ["dg", "halve"] * 2
    assert column("status") == ["max_iterations"] * 4
    assert "--solver halve.py" in elastica("verify out", status=2).stderr
    assert "bit for bit in 4 runs" in elastica("verify out --solver halve.py").stdout


def test_a_solver_file_is_tuned_and_repeated_alike_with_any_jobs(elastica):
    image = str(Path(__file__).parents[2] / "data/mri.png")
    config = {
        "problem": {"type": "denoise", "image": image, "size": 12, "a": [1, 2], "epsilon": 0.1},
        "solvers": {"type": "descent", "step": {"tune": [1e-3, 0.1]}},
        "stop": {"target": 1e-4, "max_iterations": 300},
        "reference": {"solvers": {"type": "lbfgs"}},
        "tuning": {"trials": 4},
        "repetitions": 2,
    }
    Path("c.json").write_text(json.dumps(config))
    Path("descent.py").write_text(
        "def solve(problem, u, report, step):\n"
        "    while report(u := u - step * problem.gradient(u)):\n"
        "        pass\n"
    )
    command = "run c.json --solver descent.py --threads 1"
    elastica(command)
    assert column("status") == ["target"] * 2
    assert column("tuned") == ["step"] * 2
    assert column("repetitions") == ["2"] * 2
    assert "0 computed, 14 from the store" in elastica(command).stdout
    elastica(f"{command} --jobs 2 --out both")
    assert "bit for bit" in elastica("verify out --against both").stdout


def test_slurm_scripts_keep_odd_names_as_text(elastica):
    odd = "it's $(touch x) `a`"
    write_config(SMALL | {"a": [1, 2, 3]}, name=odd, label="=1+1")
    options = ["--shards=2", "--out", odd, "--set", f"problem.label={odd}", "--sbatch=--time=5"]
    assert submit(elastica(["slurm", f"{odd}.json", *options]).stdout.strip()) == [
        "--parsable --time=5 shards.sbatch",
        "--parsable --time=5 --dependency=afterany:41 collect.sbatch",
    ]
    assert column("problem", f"{odd}/{odd}") == [odd] * 3
    assert column("label", f"{odd}/{odd}") == ["'=1+1"] * 3
    assert not list(Path().rglob("x"))
