"""Usage: self_contained_wheel.py FOLDER

Builds the source distribution, and from it a wheel that carries the libraries it needs and their
licences, and is labelled with them. Both go to FOLDER.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from label_wheel import label_wheel
from licence_texts import Package, debian_package, homebrew_package, nanobind_package

SOURCE = Path(__file__).resolve().parents[1]
TOOLS = Path(sys.executable).parent
MACOS = sys.platform == "darwin"


def run(*command: str | Path) -> str:
    """Returns the command's output; if it fails, shows that and ends the program."""
    path = {"PATH": f"{TOOLS}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(command, env=os.environ | path, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}error: {' '.join(map(str, command))} failed")
    return done.stdout.strip()


def package_of(file: str) -> Package:
    if file == "nanobind":
        return nanobind_package()
    return homebrew_package(file, Path(run("brew", "--cellar"))) if MACOS else debian_package(file)


def main(folder: Path) -> None:
    if not MACOS and not shutil.which("dpkg-query"):
        sys.exit("error: licences are gathered on Debian, Ubuntu and macOS only; use pip wheel .")
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        run(sys.executable, "-m", "build", "--no-isolation", "--outdir", work, SOURCE)
        repair = ["delocate-wheel"] if MACOS else ["auditwheel", "repair"]
        run(*repair, "--wheel-dir", work / "repaired", *work.glob("*.whl"))
        run("wheel", "unpack", "--dest", work / "tree", *work.glob("repaired/*.whl"))
        (tree,) = (work / "tree").iterdir()
        label_wheel(tree, package_of)
        print(run("wheel", "pack", "--dest-dir", folder, tree))
        shutil.copy(next(work.glob("*.tar.gz")), folder)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
