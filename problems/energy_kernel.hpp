#pragma once

#include <elastica/data_term.hpp>

namespace elastica {

/// The chosen terms of h² [d(u, g) + J(u)], with no operator.
struct FusedEnergy {
  Model model;
  Shape shape;
  const DataTerm* data_term;  ///< Read only if `terms.fidelity`.
  Terms terms;
};

/// Returns the energy at `u`, and writes its gradient unless `gradient` is null.
double evaluate_fused(const FusedEnergy& energy, const double* u, double* gradient, int threads);

}  // namespace elastica
