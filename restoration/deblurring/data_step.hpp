#pragma once

#include "problems/compute/fourier_filter.hpp"

namespace elastica {

/// The data step of half-quadratic splitting. The scene is larger than the data by the kernel's
/// size less one, since the pixels at the edge saw beyond the frame. So nothing need be assumed of
/// what lies outside, and the edges do not ring.
class DataStep {
 public:
  /// `kernel` sums to 1. `missing` may be empty, and must outlive this.
  DataStep(const Image& kernel, Shape data, const Mask& missing, int threads);

  /// Moves `scene` from z towards the u that minimises ‖Ku − g‖² + ρ‖u − z‖².
  void apply(Image& scene, const Image& data, double rho, int iterations);

 private:
  using Plane = Grid<float>;

  /// Filters a plane of the data's shape, and clears the missing samples.
  void filter(const Spectrum<float>& response, const Plane& in, Plane& out) const;
  double dot(const Plane& x, const Plane& y) const;
  void set_rho(double rho);

  const Mask& missing_;
  int threads_;
  FourierFilter<float> fourier_;
  Spectrum<float> blur_;     ///< K
  Spectrum<float> adjoint_;  ///< Kᵀ
  Spectrum<float> normal_;   ///< KKᵀ + ρ
  Spectrum<float> inverse_;
  Plane scene_, residual_, direction_, filtered_, multiplier_;
};

}  // namespace elastica
