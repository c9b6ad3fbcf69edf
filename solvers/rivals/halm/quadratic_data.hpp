#pragma once

#include <elastica/solver.hpp>

namespace elastica::halm {

/// Stands in for the data term as (weight/2) ‖u − target‖², so that the step in u is one cosine
/// solve for every kind of problem. A fixed point is stationary for the data term itself.
///
/// - L2 denoising: it is the data term.
/// - With an operator: the data term's upper bound at the iterate, with the weight 2‖K‖².
/// - With holes or L1: ADMM on a copy w = u that carries the data term, with the weight β.
class QuadraticData {
 public:
  /// `problem` must outlive this.
  QuadraticData(const Problem& problem, double beta);

  double weight() const { return weight_; }

  /// Whether `target` reads the iterate.
  bool follows_iterate() const { return !target_.empty(); }

  /// Call once an iteration.
  const Image& target(const Image& u, Monitor& monitor);

 private:
  void bound_at(const Image& u, int threads);
  void step_admm(const Image& u, int threads);

  const Problem& problem_;
  double weight_;
  Image target_;
  Image residual_;    ///< With an operator, the data term's gradient in Ku.
  Image multiplier_;  ///< Of w = u, over β.
};

}  // namespace elastica::halm
