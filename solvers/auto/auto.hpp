#pragma once

#include <memory>

#include <elastica/solver.hpp>

#include "solvers/auto/pass_constants.hpp"

namespace elastica {

/// A `warm` start is near a minimum already, so it gets no continuation.
std::unique_ptr<Solver> make_auto(const AutoConstants& constants, bool warm = false,
                                  bool replace_start = true);

}  // namespace elastica
