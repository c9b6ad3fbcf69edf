// K extends the image past its edges and correlates it with the flipped kernel. So Kᵀ correlates
// the data, in a frame of zeros, with the kernel itself, and adds the frame back where it came
// from.
#include <elastica/blur.hpp>

#include <algorithm>
#include <cmath>

#include <elastica/image_io.hpp>

#include "problems/compute/aligned_buffer.hpp"
#include "problems/compute/parallel.hpp"
#include "problems/operators/correlation.hpp"

namespace elastica {
namespace blurring {

constexpr int copied_rows = 64;  // In one task.

/// One axis of the extended image.
struct Extension {
  Extension(int size, int kernel_size, Boundary boundary)
      : before(kernel_size - 1 - kernel_size / 2), places(size) {
    for (int i = -before; i < size + kernel_size / 2; ++i) {
      const int mirrored = i < 0 ? -1 - i : i >= size ? 2 * size - 1 - i : i;
      sources.push_back(boundary == Boundary::reflect ? mirrored : (i + size) % size);
      places[sources.back()].push_back(i + before);
      if (i < 0 || i >= size) frame.push_back(i + before);
    }
  }

  int before;                            ///< Places before the image's first pixel.
  std::vector<int> sources;              ///< The pixel at each place.
  std::vector<std::vector<int>> places;  ///< Of each pixel.
  std::vector<int> frame;                ///< The places outside the image.
};

Image flipped(Image kernel) {
  std::ranges::reverse(kernel.values());
  return kernel;
}

template <class T>
class Convolution {
 public:
  Convolution(const Image& kernel, Shape shape, const Extension& down, const Extension& across)
      : shape_(shape),
        down_(down),
        across_(across),
        forward_(flipped(kernel), shape),
        backward_(kernel, forward_.in_shape()) {}

  void apply(const T* u, T* y, int threads) const {
    const Shape wide = forward_.in_shape();
    T* extended = forward_.input();
    for_each_band(wide.rows, copied_rows, threads, [&](int begin, int end) {
      for (std::ptrdiff_t r = begin; r < end; ++r) {
        const T* from = u + std::ptrdiff_t{down_.sources[r]} * shape_.cols;
        T* to = extended + r * wide.cols;
        std::copy_n(from, shape_.cols, to + across_.before);
        for (const int place : across_.frame) to[place] = from[across_.sources[place]];
      }
    });
    forward_.apply(y, threads);
  }

  void adjoint(const T* y, T* u, int threads) const {
    const Shape wide = forward_.in_shape();
    const Shape wider = backward_.in_shape();
    const Shape frame{wider.rows - wide.rows, wider.cols - wide.cols};
    T* framed = backward_.input();
    for_each_band(wider.rows, copied_rows, threads, [&](int begin, int end) {
      for (std::ptrdiff_t r = begin; r < end; ++r) {
        T* to = framed + r * wider.cols;
        std::fill_n(to, wider.cols, T{0});
        if (r < frame.rows || r >= wide.rows) continue;
        std::copy_n(y + (r - frame.rows) * shape_.cols, shape_.cols, to + frame.cols);
      }
    });
    T* extended = thread_scratch<T, Extension>(wide.size());
    backward_.apply(extended, threads);
    for_each_band(shape_.rows, copied_rows, threads, [&](int begin, int end) {
      for (std::ptrdiff_t r = begin; r < end; ++r) {
        T* to = u + r * shape_.cols;
        std::fill_n(to, shape_.cols, T{0});
        for (const std::ptrdiff_t row : down_.places[r]) {
          const T* from = extended + row * wide.cols;
          const T* inside = from + across_.before;
#pragma omp simd
          for (int c = 0; c < shape_.cols; ++c) to[c] += inside[c];
          for (const int place : across_.frame) to[across_.sources[place]] += from[place];
        }
      }
    });
  }

 private:
  Shape shape_;
  const Extension& down_;
  const Extension& across_;
  Correlation<T> forward_;
  Correlation<T> backward_;
};

/// A row of the kernel, less the zeros at its ends.
struct KernelRow {
  int row;
  int begin;
  int end;
};

std::vector<KernelRow> non_zero_rows(const Image& kernel) {
  std::vector<KernelRow> rows;
  for (int r = 0; r < kernel.rows(); ++r) {
    KernelRow row{r, 0, kernel.cols()};
    while (row.begin < row.end && kernel(r, row.begin) == 0) ++row.begin;
    while (row.begin < row.end && kernel(r, row.end - 1) == 0) --row.end;
    if (row.begin < row.end) rows.push_back(row);
  }
  return rows;
}

}  // namespace blurring

struct Blur::Parts {
  explicit Parts(const Blur& blur)
      : down(blur.shape_.rows, blur.kernel_.rows(), blur.boundary_),
        across(blur.shape_.cols, blur.kernel_.cols(), blur.boundary_),
        in_double(blur.kernel_, blur.shape_, down, across),
        in_float(blur.kernel_, blur.shape_, down, across),
        rows(blurring::non_zero_rows(blur.kernel_)) {}

  blurring::Extension down;
  blurring::Extension across;
  blurring::Convolution<double> in_double;
  blurring::Convolution<float> in_float;
  std::vector<blurring::KernelRow> rows;
};

Blur::Blur(const Image& kernel, Shape shape, Boundary boundary)
    : kernel_(normalised_kernel(kernel, shape)), shape_(shape), boundary_(boundary) {
  check_size(shape.rows, shape.cols);
  parts_ = std::make_unique<const Parts>(*this);
}

Blur::~Blur() = default;

void Blur::apply(const double* u, double* y, int threads) const {
  parts_->in_double.apply(u, y, threads);
}

void Blur::adjoint(const double* y, double* u, int threads) const {
  parts_->in_double.adjoint(y, u, threads);
}

void Blur::apply_float(const float* u, float* y, int threads) const {
  parts_->in_float.apply(u, y, threads);
}

void Blur::adjoint_float(const float* y, float* u, int threads) const {
  parts_->in_float.adjoint(y, u, threads);
}

std::optional<double> Blur::squared_norm() const {
  return std::ranges::max(diagonal_bound().values());
}

// The row sums of |K|ᵀ|K|. They are 1 for a kernel with no negative value, but near a mirrored
// edge.
Image Blur::diagonal_bound() const {
  Image sizes = kernel_;
  double sum = 0;
  for (double& value : sizes.values()) sum += value = std::abs(value);
  // Only the rim differs from the middle, so a small image has all the values.
  const Shape small{std::min(shape_.rows, 2 * sizes.rows() + 1),
                    std::min(shape_.cols, 2 * sizes.cols() + 1)};
  Image sums(small.rows, small.cols);
  Blur(sizes, small, boundary_)
      .adjoint(Image(small.rows, small.cols, sum * sum).data(), sums.data(), 1);
  const auto place = [](int i, int size, int in_small) {
    return i < in_small / 2 ? i : std::max(i - (size - in_small), in_small / 2);
  };
  Image bound(shape_.rows, shape_.cols);
  for (int r = 0; r < shape_.rows; ++r) {
    const double* from = sums.row(place(r, shape_.rows, small.rows));
    for (int c = 0; c < shape_.cols; ++c) bound(r, c) = from[place(c, shape_.cols, small.cols)];
  }
  return bound;
}

// Wherever the pixel stands in the extended image, it leaves a copy of the kernel in the data.
void Blur::column(int row, int col, std::vector<ColumnRun>& runs) const {
  for (const int place_down : parts_->down.places[row]) {
    for (const int place_across : parts_->across.places[col]) {
      const int top = place_down - (kernel_.rows() - 1);
      const int left = place_across - (kernel_.cols() - 1);
      for (const auto& part : parts_->rows) {
        const int r = top + part.row;
        const int begin = std::max(part.begin, -left);
        const int end = std::min(part.end, shape_.cols - left);
        if (r < 0 || r >= shape_.rows || begin >= end) continue;
        runs.push_back({static_cast<std::size_t>(r) * shape_.cols + (left + begin),
                        &kernel_(part.row, begin), end - begin});
      }
    }
  }
}

}  // namespace elastica
