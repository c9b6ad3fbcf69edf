#include <elastica/regulariser.hpp>

#include <cmath>

#include "problems/energy_kernel.hpp"

namespace elastica {

// Where the image is flat, each of a pixel's four differences adds a/√ε.
double Regulariser::length_curvature() const { return 4 * unit_.a / std::sqrt(unit_.epsilon); }

double Regulariser::evaluate(Shape shape, const double* u, double* gradient, int threads,
                             Terms terms) const {
  terms.fidelity = false;
  return evaluate_fused({unit_, shape, nullptr, terms}, u, gradient, threads);
}

}  // namespace elastica
