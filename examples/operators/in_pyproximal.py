"""The elastica regulariser J inside PyProximal: deblurring by proximal gradient steps."""

import numpy as np
import pylops
import pyproximal
from pyproximal.optimization.primal import ProximalGradient

import elastica_dg as dg


class Elastica(pyproximal.ProxOperator):  # type: ignore[misc]
    """PyProximal works on flat vectors. Each prox starts from the last one's result."""

    def __init__(self, regulariser: dg.Regulariser, shape: tuple[int, int]) -> None:
        super().__init__(None, hasgrad=True)
        self.regulariser, self.shape = regulariser, shape
        self.last: dg.Image | None = None

    def __call__(self, x: dg.Image) -> float:
        return self.regulariser(x.reshape(self.shape))

    def grad(self, x: dg.Image) -> dg.Image:
        return self.regulariser.gradient(x.reshape(self.shape)).ravel()

    def prox(self, x: dg.Image, tau: float) -> dg.Image:
        step = np.asarray(tau).item()  # PyProximal may pass an array of one number.
        self.last = self.regulariser.prox(x.reshape(self.shape), step, start=self.last)
        return self.last.ravel()


truth = dg.read_image(dg.resource_path("data/camera.png"))[100:196, 180:276]
K = pylops.signalprocessing.Convolve2D(truth.shape, dg.disc_kernel(2), offset=(2, 2))
data = K @ truth.ravel() + np.random.default_rng(1).normal(0, 0.01, truth.size)

# sigma=2 makes PyProximal's data term ‖Ku − g‖², as ours is.
misfit = pyproximal.L2(Op=K, b=data, sigma=2)
prior = Elastica(dg.Regulariser(a=1e-3, b=2e-4, epsilon=1e-3), truth.shape)
theirs = ProximalGradient(misfit, prior, x0=data, tau=0.5, niter=150, acceleration="fista")
print(f"PyProximal: V = {misfit(theirs) + prior(theirs):.5f}")

# The same PyLops operator, with our solver.
ours = dg.solve(dg.Problem(data, operator=K, a=1e-3, b=2e-4, epsilon=1e-3))
print(f"auto:       V = {ours.energy:.5f}, {dg.psnr(ours.image, truth):.1f} dB")
