#pragma once

#include <memory>

#include <elastica/solver.hpp>

#include "solvers/auto/pass_constants.hpp"

namespace elastica {

/// `auto` with other constants than its own, for the fitter in benchmarks/.
std::unique_ptr<Solver> make_auto(const AutoConstants& constants);

}  // namespace elastica
