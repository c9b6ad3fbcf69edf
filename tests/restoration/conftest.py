import os
import subprocess
from pathlib import Path

import pytest

PROGRAM = Path(os.environ.get("ELASTICA", Path(__file__).parents[2] / "build/elastica")).resolve()


@pytest.fixture
def elastica(tmp_path, monkeypatch):
    """Runs the program in an empty folder and checks its exit status."""
    monkeypatch.chdir(tmp_path)

    def run(arguments, status=0):
        done = subprocess.run([PROGRAM, *arguments.split()], capture_output=True, text=True)
        assert done.returncode == status, done.stderr
        return done

    return run
