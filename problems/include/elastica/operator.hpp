#pragma once

#include <optional>
#include <vector>

#include <elastica/image.hpp>

namespace elastica {

/// Consecutive entries of a column of K.
struct ColumnRun {
  std::size_t first;  ///< The index of the first in the data.
  const double* values;
  int count;
};

/// The linear forward operator K, which turns an image into what was measured of it. The first four
/// functions are all that it needs; the others make solvers faster. Several threads may call one
/// at once, and results must not depend on `threads`. Arrays are contiguous, row by row, and do not
/// overlap.
class Operator {
 public:
  virtual ~Operator() = default;

  virtual Shape image_shape() const = 0;
  virtual Shape data_shape() const = 0;

  /// y = K u
  virtual void apply(const double* u, double* y, int threads) const = 0;

  /// u = Kᵀ y
  virtual void adjoint(const double* y, double* u, int threads) const = 0;

  /// The same in single precision, for `auto`. By default they go through the two above.
  virtual void apply_float(const float* u, float* y, int threads) const;
  virtual void adjoint_float(const float* y, float* u, int threads) const;

  /// At least ‖K‖², the largest eigenvalue of KᵀK. Without one, `Problem` estimates it.
  virtual std::optional<double> squared_norm() const { return std::nullopt; }

  /// A diagonal matrix that is at least KᵀK, as an image. Empty stands for ‖K‖² everywhere.
  virtual Image diagonal_bound() const { return {}; }

  /// The DG solvers move one pixel at a time, so they need K's columns.
  virtual bool has_columns() const { return false; }

  /// Appends the column of a pixel. Runs that overlap add up.
  virtual void column(int /*row*/, int /*col*/, std::vector<ColumnRun>& /*runs*/) const {}

  /// A quick image that roughly explains the data. By default, the best multiple of Kᵀg.
  virtual Image first_guess(const Image& data) const;
};

/// The dot test. Throws InputError unless ⟨Ku, y⟩ = ⟨u, Kᵀy⟩ for a random u and y.
void check_adjoint(const Operator& forward);

/// ‖K‖² by the power method, raised a little since that approaches from below.
double estimate_squared_norm(const Operator& forward);

}  // namespace elastica
