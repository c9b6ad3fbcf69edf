#include "solvers/rivals/parts/vector_ops.hpp"

#include <array>
#include <cstddef>
#include <vector>

#include "problems/compute/parallel.hpp"
#include "problems/compute/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solvers/rivals/parts/vector_ops.cpp"
#include <hwy/foreach_target.h>

#include "problems/compute/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace elastica::HWY_NAMESPACE {
namespace {

using V = Lanes<double>;

/// Calls body(i, lanes) for each vector of 0..count; only the last may have fewer lanes.
template <class Body>
HWY_INLINE void for_each_vector(int count, const Body& body) {
  int i = 0;
  for (; i + V::width <= count; i += V::width) body(i, V::width);
  if (i < count) body(i, count - i);
}

struct StepSums {
  V slope;
  V squared_norm;

  HWY_INLINE void add(V gradient, V step) {
    slope = mul_add(gradient, step, slope);
    squared_norm = mul_add(step, step, squared_norm);
  }
  HWY_INLINE StepMeasure total() const { return {slope.sum(), squared_norm.sum()}; }
};

HWY_FLATTEN StepMeasure inertial_step_kernel(const double* u, double alpha, const double* gradient,
                                             double beta, const double* previous, double* next,
                                             int count) {
  StepSums sums{0.0, 0.0};
  for_each_vector(count, [&](int i, int lanes) HWY_ATTR {
    const V here = V::load(u + i, lanes);
    const V uphill = V::load(gradient + i, lanes);
    V there = mul_add(uphill, -alpha, here);
    if (previous != nullptr) there = mul_add(here - V::load(previous + i, lanes), beta, there);
    there.store(next + i, lanes);
    sums.add(uphill, there - here);
  });
  return sums.total();
}

HWY_FLATTEN StepMeasure measure_step_kernel(const double* u, const double* gradient,
                                            const double* next, int count) {
  StepSums sums{0.0, 0.0};
  for_each_vector(count, [&](int i, int lanes) HWY_ATTR {
    sums.add(V::load(gradient + i, lanes), V::load(next + i, lanes) - V::load(u + i, lanes));
  });
  return sums.total();
}

/// The sum of the products of the pairs that `factors` gives. Two sums take turns, as each
/// addition has to wait for the last.
template <class Factors>
HWY_INLINE double sum_of_products(int count, const Factors& factors) {
  V sum = 0;
  V waiting = 0;
  for_each_vector(count, [&](int i, int lanes) HWY_ATTR {
    const std::array<V, 2> pair = factors(i, lanes);
    const V next = mul_add(pair[0], pair[1], waiting);
    waiting = sum;
    sum = next;
  });
  return (sum + waiting).sum();
}

HWY_FLATTEN double dot_kernel(const double* x, const double* y, int count) {
  return sum_of_products(count, [&](int i, int lanes) HWY_ATTR {
    return std::array{V::load(x + i, lanes), V::load(y + i, lanes)};
  });
}

HWY_FLATTEN double combine_kernel(double a, const double* x, double b, const double* y, double* sum,
                                  const double* other, int count) {
  return sum_of_products(count, [&](int i, int lanes) HWY_ATTR {
    const V value = mul_add(V::load(y + i, lanes), b, V::load(x + i, lanes) * a);
    value.store(sum + i, lanes);
    return std::array{value, V::load(other + i, lanes)};
  });
}

}  // namespace
}  // namespace elastica::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elastica {
namespace {

HWY_EXPORT(inertial_step_kernel);
HWY_EXPORT(measure_step_kernel);
HWY_EXPORT(dot_kernel);
HWY_EXPORT(combine_kernel);

constexpr std::size_t band_pixels = 4096;

/// The sum of measure(first, count) over the bands of an image's pixels, in a fixed order.
template <class Measure>
StepMeasure measure_bands(std::size_t pixels, int threads, const Measure& measure) {
  std::vector<StepMeasure> bands((pixels + band_pixels - 1) / band_pixels);
  for_each_band(pixels, band_pixels, threads, [&](std::size_t first, std::size_t end) {
    bands[first / band_pixels] = measure(first, static_cast<int>(end - first));
  });
  StepMeasure total;
  for (const StepMeasure& band : bands) {
    total.slope += band.slope;
    total.squared_norm += band.squared_norm;
  }
  return total;
}

}  // namespace

StepMeasure inertial_step(const Image& u, double alpha, const Image& gradient, double beta,
                          const Image& previous, Image& next, int threads) {
  return measure_bands(u.size(), threads, [&](std::size_t i, int count) {
    return HWY_DYNAMIC_DISPATCH(inertial_step_kernel)(
        &u[i], alpha, &gradient[i], beta, beta == 0 ? nullptr : &previous[i], &next[i], count);
  });
}

StepMeasure measure_step(const Image& u, const Image& gradient, const Image& next, int threads) {
  return measure_bands(u.size(), threads, [&](std::size_t i, int count) {
    return HWY_DYNAMIC_DISPATCH(measure_step_kernel)(&u[i], &gradient[i], &next[i], count);
  });
}

double dot(const Image& x, const Image& y, int threads) {
  return sum_over_bands(x.size(), band_pixels, threads, [&](std::size_t i, std::size_t end) {
    return HWY_DYNAMIC_DISPATCH(dot_kernel)(&x[i], &y[i], static_cast<int>(end - i));
  });
}

double combine(double a, const Image& x, double b, const Image& y, Image& sum, const Image& other,
               int threads) {
  return sum_over_bands(x.size(), band_pixels, threads, [&](std::size_t i, std::size_t end) {
    return HWY_DYNAMIC_DISPATCH(combine_kernel)(a, &x[i], b, &y[i], &sum[i], &other[i],
                                                static_cast<int>(end - i));
  });
}

}  // namespace elastica
#endif
