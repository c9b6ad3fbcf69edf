#include "solvers/rivals/planes/small_step.hpp"

#include <fmt/format.h>

#include "problems/compute/parallel.hpp"
#include "problems/compute/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solvers/rivals/planes/small_step.cpp"
#include <hwy/foreach_target.h>

#include "problems/compute/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace elastica::HWY_NAMESPACE {
namespace {

using planes::Plane;
using V = Lanes<double>;

/// ‖next − u‖² − tolerance² ‖next‖²
HWY_FLATTEN double step_excess_kernel(const Plane& u, const Plane& next, double tolerance,
                                      int begin, int end) {
  V steps = 0.0;
  V sizes = 0.0;
  for (int r = begin; r < end; ++r) {
    for (int c = 0; c < u.cols(); c += V::width) {
      const V value = V::load(next.row(r) + c);
      const V step = value - V::load(u.row(r) + c);
      steps = mul_add(step, step, steps);
      sizes = mul_add(value, value, sizes);
    }
  }
  return steps.sum() - tolerance * tolerance * sizes.sum();
}

}  // namespace
}  // namespace elastica::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elastica {

HWY_EXPORT(step_excess_kernel);

bool planes::step_is_small(const Plane& u, const Plane& next, double tolerance, int threads) {
  return sum_over_bands(u.rows(), band_rows, threads, [&](int begin, int end) {
           return HWY_DYNAMIC_DISPATCH(step_excess_kernel)(u, next, tolerance, begin, end);
         }) <= 0;
}

void planes::stop_at_small_step(Monitor& monitor, double tolerance) {
  monitor.stop(Status::converged,
               fmt::format("the image changed by less than {} of its norm", tolerance));
}

ParameterSpec planes::step_tolerance_parameter() {
  return {"step_tolerance",
          "Stop once an iteration changes the image by less than this fraction of its norm.",
          1e-5,
          {.includes_low = true}};
}

}  // namespace elastica
#endif
