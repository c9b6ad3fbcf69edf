"""Runs a config with an installed elastica_dg, and denoises as the installed command does."""

import subprocess
import sys
from pathlib import Path

import numpy as np

import elastica_dg as dg

config, out = sys.argv[1:]

assert Path(dg.__file__).is_relative_to(sys.prefix)
assert (Path(dg.__file__).parent / "_core.pyi").exists()

experiment = dg.run(dg.resource_path(f"configs/paper/{config}.json"), profile="quick", out=out)
assert experiment.runs and not experiment.failed

clean = dg.read_image(dg.resource_path("data/mri.png"))
noisy = clean + np.random.default_rng(1).normal(0, 0.1, clean.shape)
restored = dg.denoise(noisy)
assert dg.psnr(restored, clean) > dg.psnr(noisy, clean) + 5

np.save("noisy.npy", noisy)
command = Path(sys.executable).with_name("elastica")
subprocess.run([command, "denoise", "noisy.npy", "restored.npy"], check=True)
np.testing.assert_array_equal(restored, np.load("restored.npy"))
