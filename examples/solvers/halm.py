"""A solver with a discretisation of its own, ready to race: elastica race --solver halm.py

A reconstruction of HALM (Liu, Sun, Tai, Wang and Chang, arXiv 2308.13471), for L2 denoising. It
writes ∇u as q·n, with q ≥ 0 and |n| = 1, and lowers this in u, n and q in turn:

    Σ (u - g)² + Σ (a + b (div n)²) q + (alpha/2) Σ |∇u - q n|²
"""

import numpy as np
from scipy.fft import dctn, idctn

from elastica_dg import Image, Problem, Report


def grad(f: Image) -> Image:
    return np.stack([np.diff(f, axis=0, append=f[-1:]), np.diff(f, axis=1, append=f[:, -1:])])


def div(p: Image) -> Image:
    return np.asarray(np.diff(p[0], axis=0, prepend=0) + np.diff(p[1], axis=1, prepend=0))


def unit(p: Image) -> Image:
    return np.asarray(p / np.sqrt((p**2).sum(0) + 1e-200))


def solve(
    problem: Problem, u: Image, report: Report, alpha: float = 50, step_tolerance: float = 1e-5
) -> None:
    if problem.fidelity != "l2" or problem.mask.any():
        raise NotImplementedError("takes only L2 denoising")
    g, a, b = problem.data, problem.a, problem.b
    alpha *= a + b or 1  # So that one value suits all weights.
    down, along = (2 - 2 * np.cos(np.pi * np.arange(size) / size) for size in u.shape)
    eigenvalues = 2 + alpha * (down[:, None] + along)  # Of 2 - alpha Δ.
    n, q = unit(grad(u)), np.hypot(*grad(u))
    first = True  # The first solve leaves u = g as it is, which is not convergence.
    while True:
        last, u = u, idctn(dctn(2 * g - alpha * div(q * n)) / eigenvalues)
        slope = grad(u)
        if lipschitz := 16 * b * q.max() + alpha * q.max() ** 2:
            n = unit(n - (alpha * q * (q * n - slope) - 2 * b * grad(q * div(n))) / lipschitz)
        q = np.maximum(0, (n * slope).sum(0) - (a + b * div(n) ** 2) / alpha)
        settled = not first and np.linalg.norm(u - last) <= step_tolerance * np.linalg.norm(u)
        if not report(u) or settled:
            return
        first = False


solve.own_energy = True  # type: ignore[attr-defined]
solve.tune_ranges = {"alpha": (5, 500)}  # type: ignore[attr-defined]
