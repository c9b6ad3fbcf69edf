#include "restoration/finishing/steering.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "problems/compute/parallel.hpp"
#include "restoration/finishing/framed_plane.hpp"

namespace elastica {
namespace {

constexpr float tension = 0.1F;
constexpr int steering_iterations = 60;
/// The share of the residual's squared norm at which photographs stop gaining. Small holes get
/// there in a few iterations.
constexpr double steering_tolerance = 1e-4;

/// The sum of body(r) over the rows, the same on any number of threads.
template <class Body>
double sum_over_rows(int rows, int threads, const Body& body) {
  return sum_over_bands(rows, 16, threads, [&](int begin, int end) {
    double sum = 0;
    for (int r = begin; r < end; ++r) sum += body(r);
    return sum;
  });
}

void add_multiple(float factor, const float* from, float* to, int count) {
#pragma omp simd
  for (int c = 0; c < count; ++c) to[c] += factor * from[c];
}

/// In several independent runs, as one would wait on each addition.
float row_product(const float* a, const float* b, int count) {
  constexpr int runs = 16;
  std::array<float, runs> sums{};
  int c = 0;
  for (; c + runs <= count; c += runs) {
#pragma omp simd
    for (int k = 0; k < runs; ++k) sums[k] += a[c + k] * b[c + k];
  }
  for (int k = 0; c + k < count; ++k) sums[k] += a[c + k] * b[c + k];
  return std::reduce(sums.begin(), sums.end());
}

/// The 3×3 differences of a plane along one row.
class Differences {
 public:
  Differences(const FramedPlane& plane, int r)
      : above_(plane.row(r - 1)), here_(plane.row(r)), below_(plane.row(r + 1)) {}

  float xx(int c) const { return here_[c - 1] + here_[c + 1] - 2 * here_[c]; }
  float yy(int c) const { return above_[c] + below_[c] - 2 * here_[c]; }
  float twice_xy(int c) const {
    return 0.5F * (above_[c - 1] + below_[c + 1] - above_[c + 1] - below_[c - 1]);
  }

 private:
  const float* above_;
  const float* here_;
  const float* below_;
};

/// H = LᵀL − tΔ, with zeros outside the holes.
class SteeredHessian {
 public:
  SteeredHessian(const Mask& missing, const Directions& directions, int threads)
      : missing_(missing),
        directions_(directions),
        threads_(threads),
        for_xx_(missing.rows(), missing.cols()),
        for_yy_(for_xx_),
        for_xy_(for_xx_) {}

  /// Writes Hv to `product`, and returns vᵀHv.
  double apply(FramedPlane& v, Grid<float>& product) {
    v.repeat_edges();
    for_each_band(v.rows(), 16, threads_, [&](int begin, int end) {
      for (int r = begin; r < end; ++r) weigh_row(v, r);
    });
    for (FramedPlane* plane : {&for_xx_, &for_yy_, &for_xy_}) plane->repeat_edges();
    return sum_over_rows(v.rows(), threads_,
                         [&](int r) { return gather_row(v.row(r), r, product.row(r)); });
  }

 private:
  // L = (1 − cosine) ∂xx + (1 + cosine) ∂yy − 2 sine ∂xy, and each difference is its own transpose.
  void weigh_row(const FramedPlane& v, int r) {
    const Differences d(v, r);
    const float* value = v.row(r);
    const float* cosine = directions_.cosine.row(r);
    const float* sine = directions_.sine.row(r);
    float* xx = for_xx_.row(r);
    float* yy = for_yy_.row(r);
    float* xy = for_xy_.row(r);
    const int cols = v.cols();
#pragma omp simd
    for (int c = 0; c < cols; ++c) {
      const float bend =
          (1 - cosine[c]) * d.xx(c) + (1 + cosine[c]) * d.yy(c) - sine[c] * d.twice_xy(c);
      xx[c] = (1 - cosine[c]) * bend - tension * value[c];
      yy[c] = (1 + cosine[c]) * bend - tension * value[c];
      xy[c] = sine[c] * bend;
    }
  }

  float gather_row(const float* value, int r, float* product) const {
    const Differences xx(for_xx_, r);
    const Differences yy(for_yy_, r);
    const Differences xy(for_xy_, r);
    const std::uint8_t* hole = missing_.row(r);
    const int cols = missing_.cols();
#pragma omp simd
    for (int c = 0; c < cols; ++c) {
      product[c] = static_cast<float>(hole[c] != 0) * (xx.xx(c) + yy.yy(c) - xy.twice_xy(c));
    }
    return row_product(value, product, cols);
  }

  const Mask& missing_;
  const Directions& directions_;
  int threads_;
  FramedPlane for_xx_;
  FramedPlane for_yy_;
  FramedPlane for_xy_;
};

}  // namespace

// Conjugate gradients on H·correction = H·image.
void steer(Image& image, const Mask& missing, const Directions& directions, double range,
           int threads, const std::function<void(double)>& progress) {
  const int rows = image.rows();
  const int cols = image.cols();
  SteeredHessian hessian(missing, directions, threads);
  FramedPlane search(rows, cols);
  for (int r = 0; r < rows; ++r) {
    for (int c = 0; c < cols; ++c) {
      search.row(r)[c] = static_cast<float>((image(r, c) - image[0]) / range);
    }
  }
  Grid<float> residual(rows, cols);
  Grid<float> product(rows, cols);
  Grid<float> correction(rows, cols);
  hessian.apply(search, residual);

  // Moves along `search`, and returns the new residual's squared norm.
  const auto advance = [&](float step) {
    return sum_over_rows(rows, threads, [&](int r) {
      add_multiple(step, search.row(r), correction.row(r), cols);
      add_multiple(-step, product.row(r), residual.row(r), cols);
      return row_product(residual.row(r), residual.row(r), cols);
    });
  };

  double norm = advance(0);
  const double negligible = std::max(1e-14, steering_tolerance * norm);
  float memory = 0;
  for (int i = 0; i < steering_iterations && norm > negligible; ++i) {
    progress(static_cast<double>(i) / steering_iterations);
    for_each_band(rows, 16, threads, [&](int begin, int end) {
      for (int r = begin; r < end; ++r) {
        for (int c = 0; c < cols; ++c)
          search.row(r)[c] = residual(r, c) + memory * search.row(r)[c];
      }
    });
    const double curvature = hessian.apply(search, product);
    if (!(curvature > 0)) break;
    const double next_norm = advance(static_cast<float>(norm / curvature));
    memory = static_cast<float>(next_norm / norm);
    norm = next_norm;
  }
  for (std::size_t i = 0; i < image.size(); ++i) image[i] -= range * correction[i];
}

}  // namespace elastica
