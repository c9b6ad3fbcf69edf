#include "solvers/rivals/parts/common.hpp"

namespace elastica {

ParameterSpec momentum_parameter(double default_value) {
  return {"momentum",
          "The fraction of the last step that is added to the next.",
          default_value,
          {.low = 0, .high = 1, .includes_low = true}};
}

ParameterSpec growth_parameter(double default_value) {
  return {"growth",
          "Each iteration first tries the last step size times this.",
          default_value,
          {.low = 1, .high = 100, .includes_low = true, .includes_high = true}};
}

void stop_without_descent(Monitor& monitor, bool stationary) {
  if (stationary) return monitor.stop(Status::converged, "the gradient is zero");
  monitor.stop(Status::stalled,
               "no step down the gradient lowers the energy by more than its rounding error");
}

void stop_in_mid_iteration(Monitor& monitor) { monitor.proceed({.may_converge = false}); }

}  // namespace elastica
