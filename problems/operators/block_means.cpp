#include <elastica/block_means.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <type_traits>

#include <elastica/error.hpp>
#include <elastica/image_io.hpp>

#include "problems/compute/aligned_buffer.hpp"
#include "problems/compute/parallel.hpp"

namespace elastica {
namespace {

/// Calls body(row of the data, factor). A factor that is known when compiling lets the compiler
/// vectorise the strided loops, which are then bound by memory.
template <class Body>
void for_each_data_row(Shape data, int factor, int threads, const Body& body) {
  constexpr int band_pixel_rows = 64;
  for_each_band(data.rows, band_pixel_rows / factor + 1, threads, [&](int begin, int end) {
    const auto rows = [&](auto side) {
      for (int r = begin; r < end; ++r) body(static_cast<std::size_t>(r), side);
    };
    if (factor == 2) return rows(std::integral_constant<int, 2>());
    if (factor == 4) return rows(std::integral_constant<int, 4>());
    rows(factor);
  });
}

template <class T>
void sum_blocks(const T* u, T* y, Shape data, int factor, T weight, int threads) {
  const int width = data.cols * factor;
  for_each_data_row(data, factor, threads, [&](std::size_t r, auto side) {
    T* columns = thread_scratch<T>(width);
    const T* top = u + r * side * width;
    std::copy_n(top, width, columns);
    for (int i = 1; i < side; ++i) {
#pragma omp simd
      for (int c = 0; c < width; ++c) columns[c] += top[std::ptrdiff_t{i} * width + c];
    }
    T* means = y + r * data.cols;
    for (int c = 0; c < data.cols; ++c) {
      T sum = columns[c * side];
      for (int j = 1; j < side; ++j) sum += columns[c * side + j];
      means[c] = weight * sum;
    }
  });
}

template <class T>
void repeat_over_blocks(const T* y, T* u, Shape data, int factor, T weight, int threads) {
  const std::size_t width = std::size_t{1} * data.cols * factor;
  for_each_data_row(data, factor, threads, [&](std::size_t r, auto side) {
    const T* samples = y + r * data.cols;
    T* top = u + r * side * width;
    for (int c = 0; c < data.cols; ++c) {
      const T value = weight * samples[c];
      for (int j = 0; j < side; ++j) top[c * side + j] = value;
    }
    for (int i = 1; i < side; ++i) std::copy_n(top, width, top + i * width);
  });
}

}  // namespace

BlockMeans::BlockMeans(int factor, Shape data_shape)
    : factor_(factor), data_(data_shape), share_(1.0 / factor / factor) {
  if (factor < 1)
    throw InputError(fmt::format("the factor is {}; give a whole number, 1 or more", factor));
  check_size(data_.rows, data_.cols);
  if (1.0 * factor * factor * static_cast<double>(data_.size()) > max_pixels) {
    throw InputError(
        fmt::format("zoomed by {} it would be {}x{}, past the limit of {} million pixels; crop it, "
                    "or give a smaller factor",
                    factor, std::int64_t{factor} * data_.cols, std::int64_t{factor} * data_.rows,
                    max_pixels / 1'000'000));
  }
}

void BlockMeans::apply(const double* u, double* y, int threads) const {
  sum_blocks(u, y, data_, factor_, share_, threads);
}

void BlockMeans::adjoint(const double* y, double* u, int threads) const {
  repeat_over_blocks(y, u, data_, factor_, share_, threads);
}

void BlockMeans::apply_float(const float* u, float* y, int threads) const {
  sum_blocks(u, y, data_, factor_, static_cast<float>(share_), threads);
}

void BlockMeans::adjoint_float(const float* y, float* u, int threads) const {
  repeat_over_blocks(y, u, data_, factor_, static_cast<float>(share_), threads);
}

void BlockMeans::column(int row, int col, std::vector<ColumnRun>& runs) const {
  runs.push_back(
      {static_cast<std::size_t>(row / factor_) * data_.cols + col / factor_, &share_, 1});
}

Image BlockMeans::first_guess(const Image& data) const {
  Image u(image_shape().rows, image_shape().cols);
  repeat_over_blocks(data.data(), u.data(), data_, factor_, 1.0, 1);
  return u;
}

}  // namespace elastica
