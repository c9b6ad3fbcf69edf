"""A user's solver for release 0.2.0: short steps down the gradient."""


def solve(problem, u, report, size=0.01):
    if not problem.smooth:
        raise NotImplementedError("needs a gradient")
    assert problem.data.shape == problem.mask.shape == problem.shape == u.shape
    assert (problem.fidelity, problem.tv, problem.spacing) == ("l2", "smooth", 1)
    assert min(problem.a, problem.b, problem.epsilon) > 0
    while True:
        u = u - size * problem.gradient(u)
        if not report(u):
            return
