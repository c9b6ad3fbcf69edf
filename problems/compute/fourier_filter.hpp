#pragma once

#include <vector>

#include <elastica/image.hpp>

namespace elastica {

/// A value for each frequency, in an order of the filter's own.
template <class T>
struct Spectrum {
  std::vector<T> real;
  std::vector<T> imag;  ///< May be empty for a real response.
};

/// Periodic convolution of real images, by the Fourier transform. Threads may share one.
template <class T>
class FourierFilter {
 public:
  /// The period is the first shape from `least` on that is quick to transform.
  explicit FourierFilter(Shape least);

  Shape period() const { return period_; }

  /// An image that is smaller than the period is its upper left corner, and the rest is zero.
  Spectrum<T> transform(const T* image, Shape shape) const;

  /// Multiplies the spectrum of `in` by `response`, and writes the upper left corner of the result.
  /// `out` may be `in`.
  void apply(const Spectrum<T>& response, const T* in, Shape in_shape, T* out, Shape out_shape,
             int threads) const;

 private:
  Shape period_;
};

}  // namespace elastica
