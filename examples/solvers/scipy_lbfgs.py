"""SciPy's L-BFGS, ready to race: elastica race --solver scipy_lbfgs.py"""

from scipy.optimize import minimize

from elastica_dg import Image, Problem, Report


def solve(problem: Problem, u: Image, report: Report, memory: int = 10) -> None:
    options = {"maxcor": memory, "maxiter": 10**9, "maxfun": 10**9, "ftol": 0, "gtol": 0}
    objective = problem.energy_and_gradient
    minimize(objective, u.ravel(), jac=True, method="L-BFGS-B", callback=report, options=options)


solve.takes_operators = True  # type: ignore[attr-defined]
