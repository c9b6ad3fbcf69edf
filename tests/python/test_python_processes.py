"""OpenMP's threads beside other processes, and where there is no room for them."""

import os
import resource
import subprocess
import sys

import pytest

SOLVE = """
import numpy as np
import elastica_dg as dg

def energy(threads):
    problem = dg.Problem(np.random.default_rng(1).random((512, 64)), a=0.1, b=0.02)
    return dg.solve(problem, max_iterations=5, threads=threads).energy
"""

POOL = """
if __name__ == "__main__":
    import multiprocessing, sys
    first = energy(2)
    with multiprocessing.get_context(sys.argv[1]).Pool(2) as pool:
        assert pool.map_async(energy, [2, 3]).get(60) == [first, first]
    assert energy(2) == first
"""


@pytest.mark.parametrize("method", ["fork", "spawn", "forkserver"])
def test_multiprocessing_after_threads_have_run(tmp_path, method):
    (tmp_path / "pool.py").write_text(SOLVE + POOL)
    subprocess.run([sys.executable, tmp_path / "pool.py", method], check=True, timeout=120)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_threads_that_cannot_start_are_done_without():
    def cap():  # Each thread asks for a stack of this size, and two of them fit.
        resource.setrlimit(resource.RLIMIT_STACK, (2**30, 2**30))
        resource.setrlimit(resource.RLIMIT_DATA, (5 * 2**29, 5 * 2**29))

    subprocess.run(
        [sys.executable, "-c", SOLVE + "assert energy(8) == energy(1)"],
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        preexec_fn=cap,
        check=True,
    )
