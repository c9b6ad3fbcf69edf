"""The elastica regulariser J as a prior in DeepInverse. `make example-deepinverse` runs it."""

from collections.abc import Callable
from typing import Any

import deepinv
import numpy as np
import torch

import elastica_dg as dg


class Elastica(deepinv.optim.Prior):  # type: ignore[misc]
    """J of each channel of a (batch, channel, row, column) tensor. It is computed on the CPU."""

    def __init__(self, regulariser: dg.Regulariser) -> None:
        super().__init__()
        self.regulariser = regulariser
        self.explicit_prior = True

    def _each(self, function: Callable[[dg.Image], Any], x: torch.Tensor) -> torch.Tensor:
        results = [[function(plane) for plane in item] for item in x.detach().cpu().numpy()]
        return torch.from_numpy(np.array(results)).to(x)

    def fn(self, x: torch.Tensor, *_: Any, **__: Any) -> torch.Tensor:
        return self._each(self.regulariser, x).sum(1)

    def grad(self, x: torch.Tensor, *_: Any, **__: Any) -> torch.Tensor:
        return self._each(self.regulariser.gradient, x)

    def prox(self, x: torch.Tensor, *_: Any, gamma: float = 1.0, **__: Any) -> torch.Tensor:
        return self._each(lambda v: self.regulariser.prox(v, float(gamma), tolerance=1e-6), x)


def as_tensor(image: dg.Image) -> torch.Tensor:
    return torch.from_numpy(image.copy()).float()[None, None]


truth = dg.read_image(dg.resource_path("data/camera.png"))[100:228, 180:308]
noise = deepinv.physics.GaussianNoise(0.01, rng=torch.Generator().manual_seed(1))
physics = deepinv.physics.Blur(as_tensor(dg.disc_kernel(3)), padding="reflect", noise_model=noise)
data = physics(as_tensor(truth))

# DeepInverse's data term is ½‖Ku − g‖², half of ours, so lambda = ½ gives our V.
method = deepinv.optim.optim_builder(
    "PGD",
    prior=Elastica(dg.Regulariser(a=1e-3, b=2e-4, epsilon=1e-3)),
    data_fidelity=deepinv.optim.L2(),
    params_algo={"stepsize": 1.0, "lambda": 0.5},
    max_iter=200,
)
before, after = (dg.psnr(image[0, 0].numpy(), truth) for image in (data, method(data, physics)))
print(f"the data: {before:.1f} dB; DeepInverse with the elastica prior: {after:.1f} dB")
if after < before + 3:
    raise SystemExit("that is less of a gain than expected")
