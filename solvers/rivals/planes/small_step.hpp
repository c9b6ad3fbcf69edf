#pragma once

// The stopping test of solvers that do not lower V: the relative change of the image.

#include <elastica/solver_table.hpp>

#include "solvers/rivals/planes/plane.hpp"

namespace elastica::planes {

/// ‖next − u‖ ≤ tolerance ‖next‖
bool step_is_small(const Plane& u, const Plane& next, double tolerance, int threads);

void stop_at_small_step(Monitor& monitor, double tolerance);

ParameterSpec step_tolerance_parameter();

}  // namespace elastica::planes
