#pragma once

#include <elastica/problem.hpp>

#include "solvers/auto/padded_plane.hpp"

namespace elastica {

/// The L2 data term through an operator, in float, which the pass takes from outside. The problem
/// must outlive it.
class DataGradient {
 public:
  DataGradient(const Problem& problem, int threads);

  /// Returns d(Ku), and writes its gradient 2Kᵀ(Ku − g).
  double evaluate(const PaddedPlane& u, PaddedPlane& gradient);

  /// The data term's share of each pixel's D.
  const PaddedPlane& stiffness() const { return stiffness_; }

 private:
  const Operator& forward_;
  int threads_;
  Grid<float> data_;  ///< NaN where missing.
  Grid<float> image_;
  Grid<float> residual_;
  PaddedPlane stiffness_;
};

}  // namespace elastica
