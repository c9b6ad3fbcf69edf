#include "solvers/rivals/parts/armijo.hpp"

#include <limits>

#include "solvers/rivals/parts/common.hpp"

namespace elastica {

// The first trial is the exact step for the fidelity term alone; the other terms only shorten it.
ArmijoSearch::ArmijoSearch(const Problem& problem, double growth, Monitor& monitor)
    : alpha_(1 / problem.data_curvature() / problem.model().scale()),
      growth_(growth),
      monitor_(monitor) {}

std::optional<Step> ArmijoSearch::advance(Trajectory& path, double beta) {
  constexpr double sufficient_share = 1e-4;  // c
  const double rounding = std::numeric_limits<double>::epsilon() * path.value();

  while (!monitor_.interrupted()) {
    const StepMeasure step = path.propose(alpha_, beta);
    if (!(step.slope < -rounding)) {
      if (beta == 0) {
        stop_without_descent(monitor_, /*stationary=*/step.squared_norm == 0);
        return std::nullopt;
      }
      beta = 0;
      continue;
    }

    const double decrease = path.value() - path.evaluate_trial();
    if (decrease >= -sufficient_share * step.slope) {
      path.accept();
      const Step taken{.tau = alpha_, .decrease = decrease};
      alpha_ *= growth_;
      return taken;
    }
    alpha_ /= 2;
    beta /= 2;  // Else the trials would close in on a point that may be too high.
  }
  stop_in_mid_iteration(monitor_);
  return std::nullopt;
}

}  // namespace elastica
