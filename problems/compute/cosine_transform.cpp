// Makhoul's cosine transform by one Fourier transform of the same length, which is Eigen's. Its
// real and imaginary parts are a pack of rows each.
#include "problems/compute/cosine_transform.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <numbers>

#include "problems/compute/fourier.hpp"

namespace elastica {
namespace {

using Doubles = Pack<double>;
using Complex = std::complex<Doubles>;

constexpr int rows_at_once = 2 * Doubles::width;

int padded_length(int n) {
  constexpr int cheaper_than_chirps = 24;
  return sum_of_slow_factors(n) <= cheaper_than_chirps ? n : fast_length(2 * n - 1);
}

Complex* work_space(int size) {
  thread_local std::vector<Complex> values;
  if (std::ssize(values) < size) values.resize(size);
  return values.data();
}

Complex for_all(std::complex<double> factor) { return {factor.real(), factor.imag()}; }

/// The rows that one transform takes. The last row stands in for those past the end.
class RowGroup {
 public:
  RowGroup(double* values, std::size_t stride, int begin, int end) {
    for (int i = 0; i < rows_at_once; ++i)
      rows_[i] = values + stride * std::min(begin + i, end - 1);
  }

  Complex get(int c) const {
    return {Doubles::gather(rows_.data(), c), Doubles::gather(&rows_[Doubles::width], c)};
  }
  void set(int c, const Complex& value) const {
    value.real().scatter(rows_.data(), c);
    value.imag().scatter(&rows_[Doubles::width], c);
  }

 private:
  std::array<double*, rows_at_once> rows_{};
};

}  // namespace

CosineTransform::CosineTransform(int length) : length_(length), padded_(padded_length(length)) {
  const double unit = -std::numbers::pi / length;
  for (int k = 0; k < length; ++k) shifts_.push_back(std::polar(1.0, unit * k / 2));
  if (padded_ == length) return;

  std::vector<Complex> filter(padded_);
  for (std::int64_t k = 0; k < length; ++k) {
    chirp_.push_back(std::polar(1.0, unit * static_cast<double>(k * k % (2 * length))));
    filter[k] = filter[(padded_ - k) % padded_] =
        for_all(conj(chirp_[k]) / static_cast<double>(padded_));
  }
  std::vector<Complex> spectrum(padded_);
  library_fourier(filter.data(), spectrum.data(), padded_);
  for (const Complex& z : spectrum) chirp_filter_.emplace_back(z.real().low[0], z.imag().low[0]);
}

const Complex* CosineTransform::fourier(Complex* work) const {
  Complex* spectrum = work + padded_;
  if (chirp_.empty()) {
    library_fourier(work, spectrum, length_);
    return spectrum;
  }
  // Bluestein: jk = (j² + k² − (k − j)²)/2 makes it a convolution, which may have any length.
  for (int j = 0; j < length_; ++j) work[j] = work[j] * for_all(chirp_[j]);
  std::fill(work + length_, spectrum, Complex());
  library_fourier(work, spectrum, padded_);
  for (int k = 0; k < padded_; ++k) work[k] = conj(spectrum[k] * for_all(chirp_filter_[k]));
  library_fourier(work, spectrum, padded_);
  for (int k = 0; k < length_; ++k) spectrum[k] = conj(spectrum[k]) * for_all(chirp_[k]);
  return spectrum;
}

void CosineTransform::forward(double* values, std::size_t stride, int count) const {
  const int n = length_;
  Complex* work = work_space(2 * padded_);
  for (int r = 0; r < count; r += rows_at_once) {
    const RowGroup rows(values, stride, r, count);
    for (int j = 0; j < n; j += 2) work[j / 2] = rows.get(j);
    for (int j = 1; j < n; j += 2) work[n - 1 - j / 2] = rows.get(j);
    const Complex* spectrum = fourier(work);
    rows.set(0, spectrum[0]);
    for (int k = 1; 2 * k <= n; ++k) {
      // C_k and C_(n−k) are made of the same two values.
      const Complex sum = spectrum[k] + spectrum[n - k];
      const Complex difference = spectrum[k] - spectrum[n - k];
      const Complex turned(-difference.imag(), difference.real());
      const Doubles c = 0.5 * shifts_[k].real();
      const Doubles s = 0.5 * shifts_[k].imag();
      rows.set(k, sum * c + turned * s);
      rows.set(n - k, turned * c - sum * s);
    }
  }
}

// The spectrum is laid out backwards, so that the forward Fourier transform inverts it.
void CosineTransform::inverse(double* values, std::size_t stride, int count) const {
  const int n = length_;
  const double scale = 1.0 / n;
  Complex* work = work_space(2 * padded_);
  for (int r = 0; r < count; r += rows_at_once) {
    const RowGroup rows(values, stride, r, count);
    work[0] = rows.get(0) * Doubles(scale);
    for (int k = 1; 2 * k <= n; ++k) {
      const Complex low = rows.get(k);
      const Complex high = rows.get(n - k);
      const Doubles c = scale * shifts_[k].real();
      const Doubles s = scale * shifts_[k].imag();
      const Complex even = low * c - high * s;
      const Complex odd = high * c + low * s;
      const Complex turned(-odd.imag(), odd.real());
      work[k] = even + turned;
      work[n - k] = even - turned;
    }
    const Complex* result = fourier(work);
    for (int j = 0; j < n; j += 2) rows.set(j, result[j / 2]);
    for (int j = 1; j < n; j += 2) rows.set(j, result[n - 1 - j / 2]);
  }
}

}  // namespace elastica
