"""Ctrl-C comes from a second thread, which can only send it while the GIL is released."""

import signal
import threading

import numpy as np
import pytest

import elastica_dg as dg

# Far more work than a test would wait for. Each call is bounded, so a fault fails and ends.
SLOW = {"a": 0.5, "b": 0.5, "epsilon": 1e-8}
IMAGE = np.random.default_rng(5).random((1024, 1024))
STOP = {"max_iterations": 10**9, "tolerance": 0, "max_seconds": 60}


class Interrupted(KeyboardInterrupt):
    """Unlike its base, this does not end the whole session should it escape."""


def interrupt(call):
    """Signals while `call` is in C++, and checks that the C++ function did not run to its end."""

    def handler(*_):
        raise Interrupted

    previous = signal.signal(signal.SIGINT, handler)
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    timer.start()
    try:
        with pytest.raises(Interrupted):
            call()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)


@pytest.fixture
def returned(monkeypatch):
    """Collects what the C++ functions return. No Python runs in between to take the signal."""
    results = []
    for name in ("solve", "denoise", "inpaint", "run"):
        native = getattr(dg._core, name)

        def spy(*arguments, native=native):
            results.extend(map(native, *([argument] for argument in arguments)))

        monkeypatch.setattr(dg._core, name, spy)
    return results


@pytest.mark.parametrize("solver", dg.solvers())
def test_solve_answers_ctrl_c(returned, solver):
    problem = dg.Problem(IMAGE, **SLOW)
    interrupt(lambda: dg.solve(problem, solver, history=False, **STOP))
    assert not returned


def test_denoise_answers_ctrl_c(returned):
    interrupt(lambda: dg.denoise(IMAGE, solver="dg", threads=1, **SLOW))
    assert not returned


def test_inpaint_answers_ctrl_c(returned):
    interrupt(lambda: dg.inpaint(IMAGE, IMAGE > 0.1, solver="dg", threads=1, **SLOW))
    assert not returned


def test_run_answers_ctrl_c(returned, tmp_path):
    config = {
        "problem": {"type": "denoise", "image": dg.resource_path("data/camera.png"), **SLOW},
        "solvers": [{"type": "dg"}],
        "stop": STOP,
    }
    interrupt(lambda: dg.run(config, out=tmp_path))
    assert not returned
    assert not list(tmp_path.glob("*/runs.csv"))
