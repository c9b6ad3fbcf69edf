#pragma once

#include <functional>
#include <vector>

#include <elastica/problem.hpp>

#include "problems/compute/aligned_buffer.hpp"
#include "solvers/rivals/parts/tv_prox_rows.hpp"

namespace elastica {

struct ProxStop {
  double gap = 0;  ///< The duality gap, which is at least ½‖z − z*‖².
  int max_iterations = 1;
  std::function<bool()> interrupted = nullptr;
  bool accelerated = true;  ///< Else the steps are fixed, as in their Algorithm 1.
};

struct ProxResult {
  int iterations = 0;
  double gap = 0;
};

/// The prox of a problem's exact TV term, with or without its fidelity term, by the accelerated
/// algorithm of Chambolle and Pock (2011, Algorithm 2). A call starts from the dual variable that
/// the last one left.
class TvProx {
 public:
  /// Iterations between two looks at the duality gap; a call does a whole number of rounds.
  static constexpr int round_length = 4;

  TvProx(const Problem& problem, bool with_fidelity, int threads);

  /// Replaces y by the z that minimises ½‖z − y‖² + α (a Σ|∇z| + Σ_known |z − g|^p), with the
  /// terms scaled as in the problem's energy. Needs α a > 0.
  ProxResult apply(double alpha, const ProxStop& stop, Image& y);

 private:
  enum Array { z, extrapolated, px, py, target, data, known };

  double* values(Array array, int row) const;
  ProxRow row_of_each(int row) const;

  int rows_;
  int cols_;
  int threads_;
  ProxWeights unit_weights_;  ///< For α = 1.
  int arrays_;
  std::size_t stride_;
  AlignedBuffer<double> storage_;
  std::vector<double> row_gaps_;
};

}  // namespace elastica
