#pragma once

#include <cmath>
#include <memory>

#include <elastica/image.hpp>
#include <elastica/model.hpp>

namespace elastica {

/// d(y, g) = Σ_known |y − g|^p, for y = Ku. It offers its value, its gradient, its curvature for
/// p = 2, and a prox. Copies share the data.
class DataTerm {
 public:
  /// ∂²d/∂y² at a known sample, for p = 2.
  static constexpr double l2_curvature = 2;

  /// `missing` may be empty. Data under it is ignored. Throws InputError.
  DataTerm(Image data, Fidelity fidelity, Mask missing = {});
  DataTerm with_fidelity(Fidelity fidelity) const;

  const Image& data() const { return *data_; }  ///< Zero where missing.
  const Mask& missing() const { return *missing_; }
  bool has_holes() const { return has_holes_; }
  bool known(int r, int c) const { return !has_holes_ || missing()(r, c) == 0; }
  /// For kernels, which keep the data and the mask as one plane.
  double data_or_nan(int r, int c) const { return known(r, c) ? data()(r, c) : NAN; }
  bool smooth() const { return fidelity_ == Fidelity::l2; }

  /// Returns d(y), and writes ∇d(y) unless `gradient` is null. That may be `y` itself.
  double evaluate(const double* y, double* gradient, int threads = 1) const;

  /// Replaces y by the z that minimises ½‖z − y‖² + step·d(z).
  void prox(double step, double* y, int threads = 1) const;

 private:
  std::shared_ptr<const Image> data_;
  std::shared_ptr<const Mask> missing_;
  Fidelity fidelity_;
  bool has_holes_ = false;
};

}  // namespace elastica
