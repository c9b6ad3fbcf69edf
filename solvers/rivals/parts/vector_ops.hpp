#pragma once

// The passes over whole images that first-order solvers share. All are vectorised and threaded,
// and sum in a fixed order, so no result depends on `threads`.

#include <elastica/image.hpp>

namespace elastica {

/// What a line search needs to know of the step from u to u⁺.
struct StepMeasure {
  double slope = 0;         ///< ⟨∇f(u), u⁺ − u⟩
  double squared_norm = 0;  ///< ‖u⁺ − u‖²
};

/// next = u − α gradient + β (u − previous). `previous` is not read if β is 0.
StepMeasure inertial_step(const Image& u, double alpha, const Image& gradient, double beta,
                          const Image& previous, Image& next, int threads);

StepMeasure measure_step(const Image& u, const Image& gradient, const Image& next, int threads);

double dot(const Image& x, const Image& y, int threads);

/// Sets `sum` to a x + b y, and returns ⟨sum, other⟩. Any of the images may be the same.
double combine(double a, const Image& x, double b, const Image& y, Image& sum, const Image& other,
               int threads);

}  // namespace elastica
