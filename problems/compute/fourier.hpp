#pragma once

// Eigen's Fourier transform, which is the project's only one, on several rows at once.

#include <cmath>
#include <complex>
#include <cstring>

#include <unsupported/Eigen/FFT>

namespace elastica {

/// A number from each of several rows. Eigen's transform is scalar code for any type of number, so
/// on these it becomes vector code, in the 128 bits that every processor has.
template <class T>
struct Pack {
  using Half [[gnu::vector_size(16)]] = T;
  static constexpr int half_width = 16 / sizeof(T);
  static constexpr int width = 2 * half_width;

  Half low;
  Half high;

  Pack() = default;
  Pack(Half first, Half second) : low(first), high(second) {}
  // NOLINTNEXTLINE(google-explicit-constructor): Eigen mixes its numbers with constants.
  Pack(double value) : low(Half{} + static_cast<T>(value)), high(low) {}

  static Pack load(const T* values) {
    Pack pack;
    std::memcpy(&pack.low, values, sizeof(Half));
    std::memcpy(&pack.high, values + half_width, sizeof(Half));
    return pack;
  }
  void store(T* values) const {
    std::memcpy(values, &low, sizeof(Half));
    std::memcpy(values + half_width, &high, sizeof(Half));
  }

  static Pack gather(const T* const* rows, int c) {
    const auto half = [c](const T* const* from) {
      if constexpr (half_width == 2) {
        return Half{from[0][c], from[1][c]};
      } else {
        return Half{from[0][c], from[1][c], from[2][c], from[3][c]};
      }
    };
    return {half(rows), half(rows + half_width)};
  }
  void scatter(T* const* rows, int c) const {
    for (int i = 0; i < half_width; ++i) {
      rows[i][c] = low[i];
      rows[half_width + i][c] = high[i];
    }
  }

  Pack operator-() const { return {-low, -high}; }
  Pack operator+(const Pack& b) const { return {low + b.low, high + b.high}; }
  Pack operator-(const Pack& b) const { return {low - b.low, high - b.high}; }
  Pack operator*(const Pack& b) const { return {low * b.low, high * b.high}; }
  Pack& operator+=(const Pack& b) { return *this = *this + b; }
  Pack& operator-=(const Pack& b) { return *this = *this - b; }
  Pack& operator*=(const Pack& b) { return *this = *this * b; }

  // Eigen 5 computes its twiddle factors in our type. They are the same for every row.
  friend Pack operator*(int a, const Pack& b) { return Pack(a) * b; }
  friend Pack operator/(const Pack& a, int b) {
    return {a.low / Pack(b).low, a.high / Pack(b).high};
  }
  friend Pack sin(const Pack& a) { return std::sin(a.low[0]); }
  friend Pack cos(const Pack& a) { return std::cos(a.low[0]); }
  friend Pack atan(const Pack& a) { return std::atan(a.low[0]); }

  /// In place of the standard library's product, which may test its parts for NaN.
  friend std::complex<Pack> operator*(const std::complex<Pack>& a, const std::complex<Pack>& b) {
    return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
  }
};

/// to[k] = Σ_j from[j] exp(−2πi jk/n)
template <class T>
void library_fourier(const std::complex<Pack<T>>* from, std::complex<Pack<T>>* to, int n) {
  thread_local Eigen::FFT<Pack<T>> library;  // It keeps plans and scratch space.
  if (n == 1) {
    *to = *from;  // Eigen cannot take this length.
  } else {
    library.fwd(to, from, n);
  }
}

/// Eigen has butterflies for 2, 3, 4 and 5. Any other prime p costs it p products for each value.
inline int sum_of_slow_factors(int n) {
  int sum = 0;
  for (int p = 2; p <= n / p; ++p) {
    for (; n % p == 0; n /= p) sum += p > 5 ? p : 0;
  }
  return sum + (n > 5 ? n : 0);
}

/// The first multiple of 4 from n on that has no slow factor.
inline int fast_length(int n) {
  while (n % 4 != 0 || sum_of_slow_factors(n) > 0) ++n;
  return n;
}

}  // namespace elastica
