#pragma once

#include <elastica/image.hpp>

namespace elastica {

/// The linear forward operator K, which turns an image into what was measured of it. It offers K,
/// its adjoint and a bound on its norm. Several threads may call one at once, and the results must
/// not depend on `threads`. Arrays are contiguous, row by row, and do not overlap.
class Operator {
 public:
  virtual ~Operator() = default;

  virtual Shape image_shape() const = 0;
  virtual Shape data_shape() const = 0;

  /// y = K u
  virtual void apply(const double* u, double* y, int threads) const = 0;

  /// u = Kᵀ y
  virtual void adjoint(const double* y, double* u, int threads) const = 0;

  /// At least ‖K‖², the largest eigenvalue of KᵀK.
  virtual double squared_norm() const = 0;
};

}  // namespace elastica
