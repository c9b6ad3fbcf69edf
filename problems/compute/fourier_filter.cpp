// Rows are transformed a pack at a time, with one pack as the real part and another as the
// imaginary. The half spectrum is then kept in blocks of a pack of frequencies across, so that each
// block's columns are transformed, multiplied and transformed back within the cache.
#include "problems/compute/fourier_filter.hpp"

#include <algorithm>
#include <array>

#include "problems/compute/aligned_buffer.hpp"
#include "problems/compute/fourier.hpp"
#include "problems/compute/parallel.hpp"

namespace elastica {

template <class T>
class HalfSpectrum {
 public:
  using Values = Pack<T>;
  using Complex = std::complex<Values>;
  static constexpr int width = Values::width;
  static constexpr int rows_at_once = 2 * width;

  explicit HalfSpectrum(Shape period)
      : period_(period),
        blocks_(period.cols / 2 / width + 1),
        // An odd number of cache lines, so that blocks do not compete for cache sets.
        pitch_((period.rows + rows_at_once) | 1),
        values_(thread_scratch<T, HalfSpectrum>(std::size_t{2} * width * pitch_ * blocks_)) {}

  int blocks() const { return blocks_; }

  /// Transforms the rows of an image.
  void take_rows(const T* image, Shape shape, int threads) {
    rows_ = shape.rows;
    const int n = period_.cols;
    const std::vector<T> zeros(shape.cols);
    for_each_group(shape.rows, threads, [&](int top, Complex* from, Complex* to) {
      std::array<const T*, rows_at_once> rows;
      for (int i = 0; i < rows_at_once; ++i) {
        rows[i] =
            top + i < shape.rows ? image + std::ptrdiff_t{top + i} * shape.cols : zeros.data();
      }
      for (int c = 0; c < shape.cols; ++c)
        from[c] = {Values::gather(&rows[0], c), Values::gather(&rows[width], c)};
      std::fill(from + shape.cols, from + n, Complex(0, 0));
      library_fourier(from, to, n);
      for (int k = 0; k < blocks_ * width; ++k) {
        // The two real packs' spectra are the symmetric part and the antisymmetric one, doubled.
        const Complex here = 2 * k <= n ? to[k] : Complex(0, 0);
        const Complex mirror = 2 * k <= n ? to[k == 0 ? 0 : n - k] : here;
        put(top, k, here.real() + mirror.real(), here.imag() - mirror.imag());
        put(top + width, k, here.imag() + mirror.imag(), mirror.real() - here.real());
      }
    });
  }

  /// Calls visit(block, its spectrum times 2, room for as many values).
  template <class Visit>
  void transform_columns(int threads, const Visit& visit) {
    for_each_band(blocks_, blocks_in_task, threads, [&](int begin, int end) {
      Complex* from = work_space();
      Complex* to = from + period_.rows;
      for (int block = begin; block < end; ++block) {
        for (int r = 0; r < rows_; ++r)
          from[r] = {Values::load(at(block, r)), Values::load(at(block, r) + width)};
        std::fill(from + rows_, to, Complex(0, 0));
        library_fourier(from, to, period_.rows);
        visit(block, to, from);
      }
    });
  }

  void set_column(int block, const Complex* column, int rows) {
    for (int r = 0; r < rows; ++r) {
      column[r].real().store(at(block, r));
      column[r].imag().store(at(block, r) + width);
    }
    std::fill_n(at(block, rows), 2 * width * rows_at_once, T{0});
  }

  /// Transforms the rows forwards once more. As they hold the conjugate, that inverts it.
  void give_rows(T* image, Shape shape, int threads) const {
    const int n = period_.cols;
    for_each_group(shape.rows, threads, [&](int top, Complex* from, Complex* to) {
      for (int k = 0; 2 * k <= n; ++k) {
        const Complex first = get(top, k);
        const Complex second = get(top + width, k);
        from[k == 0 ? 0 : n - k] = {first.real() + second.imag(), second.real() - first.imag()};
        from[k] = {first.real() - second.imag(), first.imag() + second.real()};
      }
      library_fourier(from, to, n);
      std::array<T*, rows_at_once> rows;
      T* spare = thread_scratch<T>(shape.cols);
      for (int i = 0; i < rows_at_once; ++i) {
        rows[i] = top + i < shape.rows ? image + std::ptrdiff_t{top + i} * shape.cols : spare;
      }
      for (int c = 0; c < shape.cols; ++c) {
        to[c].real().scatter(&rows[0], c);
        to[c].imag().scatter(&rows[width], c);
      }
    });
  }

 private:
  static constexpr int blocks_in_task = 4;

  T* at(int block, int row) const {
    return values_ + 2 * width * (std::ptrdiff_t{block} * pitch_ + row);
  }

  void put(int top, int k, Values real, Values imag) {
    std::array<T, rows_at_once> parts;
    real.store(&parts[0]);
    imag.store(&parts[width]);
    T* to = at(k / width, top) + k % width;
    for (int i = 0; i < width; ++i) {
      to[2 * width * i] = parts[i];
      to[2 * width * i + width] = parts[width + i];
    }
  }

  Complex get(int top, int k) const {
    std::array<const T*, width> rows;
    for (int i = 0; i < width; ++i) rows[i] = at(k / width, top + i) + k % width;
    return {Values::gather(rows.data(), 0), Values::gather(rows.data(), width)};
  }

  Complex* work_space() const {
    thread_local std::vector<Complex> values;
    values.resize(std::max<std::size_t>(values.size(), 2 * std::max(period_.rows, period_.cols)));
    return values.data();
  }

  template <class Body>
  void for_each_group(int rows, int threads, const Body& body) const {
    for_each_band(rows, 2 * rows_at_once, threads, [&](int begin, int end) {
      Complex* work = work_space();
      for (int top = begin; top < end; top += rows_at_once) body(top, work, work + period_.cols);
    });
  }

  Shape period_;
  int blocks_;
  int pitch_;
  T* values_;
  int rows_ = 0;  ///< The others are zero.
};

template <class T>
FourierFilter<T>::FourierFilter(Shape least)
    : period_{fast_length(least.rows), fast_length(least.cols)} {}

template <class T>
Spectrum<T> FourierFilter<T>::transform(const T* image, Shape shape) const {
  HalfSpectrum<T> half(period_);
  const std::size_t block_size = std::size_t{1} * Pack<T>::width * period_.rows;
  const std::vector<T> zeros(half.blocks() * block_size);
  Spectrum<T> spectrum{zeros, zeros};
  half.take_rows(image, shape, 1);
  half.transform_columns(1, [&](int block, const auto* column, auto* /*room*/) {
    for (int r = 0; r < period_.rows; ++r) {
      const std::size_t i = block * block_size + std::size_t{1} * r * Pack<T>::width;
      (column[r].real() * 0.5).store(&spectrum.real[i]);
      (column[r].imag() * 0.5).store(&spectrum.imag[i]);
    }
  });
  return spectrum;
}

template <class T>
void FourierFilter<T>::apply(const Spectrum<T>& response, const T* in, Shape in_shape, T* out,
                             Shape out_shape, int threads) const {
  using Values = Pack<T>;
  HalfSpectrum<T> half(period_);
  const Values scale = 0.5 / static_cast<double>(period_.size());
  half.take_rows(in, in_shape, threads);
  half.transform_columns(threads, [&](int block, auto* column, auto* room) {
    for (int r = 0; r < period_.rows; ++r) {
      const std::size_t i = (std::size_t{1} * block * period_.rows + r) * Values::width;
      const auto product =
          column[r] *
          std::complex(Values::load(&response.real[i]),
                       response.imag.empty() ? Values(0) : Values::load(&response.imag[i]));
      column[r] = {product.real() * scale, -(product.imag() * scale)};
    }
    library_fourier(column, room, period_.rows);
    half.set_column(block, room, out_shape.rows);
  });
  half.give_rows(out, out_shape, threads);
}

template class FourierFilter<double>;
template class FourierFilter<float>;

}  // namespace elastica
