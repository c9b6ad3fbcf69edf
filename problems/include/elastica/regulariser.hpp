#pragma once

#include <elastica/image.hpp>
#include <elastica/model.hpp>

namespace elastica {

/// J(u) = Σ (a + b κ²) G. It offers its value, its gradient, and a bound on the curvature of its
/// length term. Its prox has no closed form: that of γJ is L2 denoising with weights 2γa and 2γb.
class Regulariser {
 public:
  /// The model's fidelity plays no part.
  explicit Regulariser(const Model& model) : unit_(model.at_unit_spacing()) {}

  bool smooth() const { return unit_.tv == TvTerm::smooth || unit_.a == 0; }

  /// Pixels further apart than this share no term: 2, or 1 for TV-ε.
  int dependency_radius() const { return unit_.b == 0 ? 1 : 2; }

  /// The most that ∂²/∂u_j² of the smooth length term can be.
  double length_curvature() const;

  /// Returns the chosen terms of J(u), and writes their gradient unless `gradient` is null.
  double evaluate(Shape shape, const double* u, double* gradient, int threads = 1,
                  Terms terms = {}) const;

 private:
  Model unit_;
};

}  // namespace elastica
