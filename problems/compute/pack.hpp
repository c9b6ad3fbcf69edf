#pragma once

#include <cmath>
#include <complex>

namespace elastica {

/// A number from each of several rows. Eigen's Fourier transform is scalar code for any type of
/// number, so on these it becomes vector code, in the 128 bits that every processor has.
struct Pack {
  using Pair = double __attribute__((vector_size(16)));
  static constexpr int width = 4;

  Pair low;
  Pair high;

  Pack() = default;
  Pack(Pair first, Pair second) : low(first), high(second) {}
  // NOLINTNEXTLINE(google-explicit-constructor): Eigen mixes its numbers with constants.
  Pack(double value) : low{value, value}, high(low) {}

  static Pack gather(double* const* rows, int c) {
    return {Pair{rows[0][c], rows[1][c]}, Pair{rows[2][c], rows[3][c]}};
  }
  void scatter(double* const* rows, int c) const {
    rows[0][c] = low[0];
    rows[1][c] = low[1];
    rows[2][c] = high[0];
    rows[3][c] = high[1];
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
};

/// In place of the standard library's product, which may test its parts for NaN.
inline std::complex<Pack> operator*(const std::complex<Pack>& a, const std::complex<Pack>& b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

}  // namespace elastica
