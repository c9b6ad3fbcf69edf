#include "problems/operators/correlation.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "problems/compute/aligned_buffer.hpp"
#include "problems/compute/parallel.hpp"
#include "problems/compute/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "problems/operators/correlation.cpp"
#include <hwy/foreach_target.h>

#include "problems/compute/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace elastica::HWY_NAMESPACE {

/// Rows `begin` to `end` of the output, in pairs. Twelve sums fill the registers of AVX2. A strip
/// of columns is finished first, so that its input stays in the cache.
template <class T>
HWY_INLINE void correlate_rows(const Taps<T>& taps, const T* in, int in_cols, T* out, int cols,
                               int begin, int end) {
  using V = Lanes<T>;
  constexpr int vectors = 6;
  for (int c = 0; c < cols; c += vectors * V::width) {
    for (std::ptrdiff_t r = begin; r < end; r += 2) {
      const T* corner = in + r * in_cols + c;
      std::array<V, vectors> upper_sums;
      upper_sums.fill(0.0);
      std::array<V, vectors> lower_sums = upper_sums;
      for (const Tap<T>& tap : taps) {
        const V upper = hn::Set(typename V::Tag(), tap.upper);
        const V lower = hn::Set(typename V::Tag(), tap.lower);
#pragma GCC unroll 6
        for (int i = 0; i < vectors; ++i) {
          V values = V::load(corner + tap.offset + i * V::width);
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
          asm("" : "+v"(values.raw.raw));  // Or GCC would load it once for each sum.
#endif
          upper_sums[i] = mul_add(values, upper, upper_sums[i]);
          lower_sums[i] = mul_add(values, lower, lower_sums[i]);
        }
      }
#pragma GCC unroll 6
      for (int i = 0; i < vectors; ++i) {
        const int first = c + i * V::width;
        if (first < cols) upper_sums[i].store(out + r * cols + first, cols - first);
        if (first < cols && r + 1 < end)
          lower_sums[i].store(out + (r + 1) * cols + first, cols - first);
      }
    }
  }
}

HWY_FLATTEN void correlate_double(const Taps<double>& taps, const double* in, int in_cols,
                                  double* out, int cols, int begin, int end) {
  correlate_rows(taps, in, in_cols, out, cols, begin, end);
}

HWY_FLATTEN void correlate_float(const Taps<float>& taps, const float* in, int in_cols, float* out,
                                 int cols, int begin, int end) {
  correlate_rows(taps, in, in_cols, out, cols, begin, end);
}

}  // namespace elastica::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elastica {
namespace {

HWY_EXPORT(correlate_double);
HWY_EXPORT(correlate_float);

/// Measured by `make bench` on AVX2: a pixel's transforms cost as much as this many taps.
constexpr std::size_t taps_worth_a_transform = 300;

template <class T>
void correlate(const Taps<T>& taps, const T* in, int in_cols, T* out, Shape shape, int threads) {
  constexpr int band_rows = 32;
  for_each_band(shape.rows, band_rows, threads, [&](int begin, int end) {
    if constexpr (std::is_same_v<T, float>) {
      HWY_DYNAMIC_DISPATCH(correlate_float)(taps, in, in_cols, out, shape.cols, begin, end);
    } else {
      HWY_DYNAMIC_DISPATCH(correlate_double)(taps, in, in_cols, out, shape.cols, begin, end);
    }
  });
}

/// Loads run past the last row by one more, and by the widest strip. They must meet no NaN there.
template <class T, class Use>
T* buffer_for(Shape shape) {
  const std::size_t overrun = shape.cols + 128;
  T* values = thread_scratch<T, Use>(shape.size() + overrun);
  std::fill_n(values + shape.size(), overrun, T{0});
  return values;
}

template <class T>
Taps<T> taps_of(const Image& weights, int in_cols) {
  const auto weight = [&](int i, int j) {
    // Far tails would make subnormal products, which are slow, and change no digit.
    const bool counts = i >= 0 && i < weights.rows() && std::abs(weights(i, j)) > 1e-20;
    return static_cast<T>(counts ? weights(i, j) : 0);
  };
  Taps<T> taps;
  for (int i = 0; i <= weights.rows(); ++i) {
    for (int j = 0; j < weights.cols(); ++j) {
      const Tap<T> tap{std::ptrdiff_t{i} * in_cols + j, weight(i, j), weight(i - 1, j)};
      if (tap.upper != 0 || tap.lower != 0) taps.push_back(tap);
    }
  }
  return taps;
}

struct Factors {
  Image column;
  Image row;
};

/// Of a kernel that is a column times a row, to rounding.
std::optional<Factors> separate(const Image& weights) {
  const auto size = [](double weight) { return std::abs(weight); };
  const auto peak = std::ranges::max_element(weights.values(), {}, size) - weights.values().begin();
  Factors factors{Image(weights.rows(), 1), Image(1, weights.cols())};
  for (int i = 0; i < weights.rows(); ++i) {
    factors.column[i] = weights(i, peak % weights.cols()) / weights[peak];
    for (int j = 0; j < weights.cols(); ++j) {
      factors.row[j] = weights(peak / weights.cols(), j);
      const double rest = weights(i, j) - factors.column[i] * factors.row[j];
      if (std::abs(rest) > 1e-15 * std::abs(weights[peak])) return std::nullopt;
    }
  }
  return factors;
}

}  // namespace

template <class T>
Correlation<T>::Correlation(const Image& weights, Shape out)
    : in_{out.rows + weights.rows() - 1, out.cols + weights.cols() - 1},
      out_(out),
      taps_(taps_of<T>(weights, in_.cols)) {
  const auto factors = separate(weights);
  if (factors && 2 * factors->row.size() + factors->column.size() + 1 < taps_.size()) {
    along_rows_ = taps_of<T>(factors->row, in_.cols);
    taps_ = taps_of<T>(factors->column, out_.cols);
  }
  if (along_rows_.size() + taps_.size() <= taps_worth_a_transform) return;
  fourier_.emplace(in_);
  const std::vector<T> values(weights.data(), weights.data() + weights.size());
  response_ = fourier_->transform(values.data(), weights.shape());
  for (T& part : response_.imag) part = -part;
}

template <class T>
T* Correlation<T>::input() const {
  return buffer_for<T, Correlation>(in_);
}

template <class T>
void Correlation<T>::apply(T* out, int threads) const {
  const T* in = input();
  if (fourier_) return fourier_->apply(response_, in, in_, out, out_, threads);
  if (along_rows_.empty()) return correlate(taps_, in, in_.cols, out, out_, threads);
  const Shape between{in_.rows, out_.cols};
  T* halfway = buffer_for<T, Factors>(between);
  correlate(along_rows_, in, in_.cols, halfway, between, threads);
  correlate(taps_, halfway, out_.cols, out, out_, threads);
}

template class Correlation<double>;
template class Correlation<float>;

}  // namespace elastica
#endif
