#pragma once

#include <complex>
#include <vector>

namespace elastica {

template <class T>
struct Pack;

/// The cosine transform C_k = Σ_j x_j cos(π k (j + ½)/n) of rows, in place, in O(n log n) for every
/// n. Threads may share one.
class CosineTransform {
 public:
  explicit CosineTransform(int length);

  /// Of `count` rows that begin `stride` values apart.
  void forward(double* values, std::size_t stride, int count) const;
  void inverse(double* values, std::size_t stride, int count) const;

 private:
  using Factors = std::vector<std::complex<double>>;

  /// The Fourier transform of the first n values of `work`, which has `2 * padded_` of them.
  const std::complex<Pack<double>>* fourier(std::complex<Pack<double>>* work) const;

  int length_;
  int padded_;      ///< The length of the transforms that the library makes.
  Factors shifts_;  ///< exp(−iπk/2n)
  Factors chirp_;   ///< Empty unless n has large prime factors.
  Factors chirp_filter_;
};

}  // namespace elastica
