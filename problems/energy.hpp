#pragma once

#include <elastica/problem.hpp>

namespace elastica {

/// The chosen terms of V at `u`, and their gradient unless `gradient` is null.
double evaluate_energy(const Problem& problem, const double* u, double* gradient, int threads,
                       Terms terms);

}  // namespace elastica
