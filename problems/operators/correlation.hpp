#pragma once

#include <optional>
#include <vector>

#include <elastica/image.hpp>

#include "problems/compute/fourier_filter.hpp"

namespace elastica {

/// A place in the input, and its weights in two outputs, one above the other. Loads are what limits
/// the speed, and this way each serves two sums.
template <class T>
struct Tap {
  std::ptrdiff_t offset;
  T upper;
  T lower;
};

template <class T>
using Taps = std::vector<Tap<T>>;

/// out(r, c) = Σ weights(i, j) · in(r + i, c + j), wherever the weights lie within the input. It
/// takes the cheapest of three ways: the non-zero weights one by one; rows and then columns, for a
/// separable kernel; or the Fourier transform.
template <class T>
class Correlation {
 public:
  Correlation(const Image& weights, Shape out);

  Shape in_shape() const { return in_; }

  /// Room for the input, which belongs to the calling thread. Fill it, and then call `apply`.
  T* input() const;
  void apply(T* out, int threads) const;

 private:
  Shape in_;
  Shape out_;
  Taps<T> along_rows_;  ///< Empty unless the kernel is separable.
  Taps<T> taps_;
  std::optional<FourierFilter<T>> fourier_;
  Spectrum<T> response_;
};

}  // namespace elastica
