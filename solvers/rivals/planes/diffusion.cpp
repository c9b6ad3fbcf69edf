#include "solvers/rivals/planes/diffusion.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include "problems/compute/parallel.hpp"
#include "problems/compute/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solvers/rivals/planes/diffusion.cpp"
#include <hwy/foreach_target.h>

#include "problems/compute/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace elastica::HWY_NAMESPACE {
namespace {

using planes::Plane;
using V = Lanes<double>;

// Solves (1 + t eigenvalues[k] − t ∂²/∂y²) x = f down each column k. `ratios` is scratch space.
// Gaussian elimination. A pivot is t + `excess`, or in the last row `excess` alone; carrying the
// excess, a sum of positive terms, avoids cancellation where t is large.
HWY_FLATTEN void solve_columns_kernel(Plane& values, Plane& ratios, const double* eigenvalues,
                                      double t, int begin, int end) {
  std::array<double, planes::band_cols> carried{};
  const int last = values.rows() - 1;
  for (int r = 0; r <= last; ++r) {
    const V coupling = r < last ? t : 0;
    for (int c = begin; c < end; c += V::width) {
      double* from_above = carried.data() + (c - begin);
      const V excess = mul_add(V(t), V::load(eigenvalues + c), 1.0) + V::load(from_above);
      const V inverse_pivot = V(1) / (excess + coupling);
      const V ratio = inverse_pivot * t;
      (ratio * excess).store(from_above);
      ratio.store(ratios.row(r) + c);
      mul_add(ratio, V::load(values.row(r - 1) + c), inverse_pivot * V::load(values.row(r) + c))
          .store(values.row(r) + c);
    }
  }
  for (int r = last - 1; r >= 0; --r) {
    for (int c = begin; c < end; c += V::width) {
      double* here = values.row(r) + c;
      mul_add(V::load(ratios.row(r) + c), V::load(values.row(r + 1) + c), V::load(here))
          .store(here);
    }
  }
}

}  // namespace
}  // namespace elastica::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elastica {

HWY_EXPORT(solve_columns_kernel);

planes::Diffusion::Diffusion(int rows, int cols)
    : transform_(cols), eigenvalues_(1, cols), ratios_(rows, cols) {
  for (int k = 0; k < cols; ++k) {
    eigenvalues_.row(0)[k] = std::pow(2 * std::sin(std::numbers::pi * k / (2 * cols)), 2);
  }
}

void planes::Diffusion::solve(Plane& values, double t, int threads) {
  if (t == 0) return;
  for_each_band(values.rows(), band_rows, threads, [&](int begin, int end) {
    transform_.forward(values.row(begin), values.stride(), end - begin);
  });
  for_each_band(values.cols(), band_cols, threads, [&](int begin, int end) {
    HWY_DYNAMIC_DISPATCH(solve_columns_kernel)(values, ratios_, eigenvalues_.row(0), t, begin, end);
  });
  for_each_band(values.rows(), band_rows, threads, [&](int begin, int end) {
    transform_.inverse(values.row(begin), values.stride(), end - begin);
  });
}

}  // namespace elastica
#endif
