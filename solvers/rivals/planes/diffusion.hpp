#pragma once

#include "problems/compute/cosine_transform.hpp"
#include "solvers/rivals/planes/plane.hpp"

namespace elastica::planes {

/// Solves (1 − t Δ) x = f exactly, where Δ is the five-point Laplacian and edge pixels repeat.
///
/// The cosine transform along the rows leaves a tridiagonal system down each column. Those are
/// solved a vector of columns at a time, which is far cheaper than a second transform.
class Diffusion {
 public:
  Diffusion(int rows, int cols);

  /// Replaces f by x, for t ≥ 0.
  void solve(Plane& values, double t, int threads);

 private:
  CosineTransform transform_;
  Plane eigenvalues_;  ///< Of −Δ along a row.
  Plane ratios_;
};

}  // namespace elastica::planes
