#include "restoration/finishing/line_fill.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "restoration/holes/morphology.hpp"

namespace elastica {
namespace {

/// In pixels. Interpolation blurs a little at each step, so few long steps keep an edge sharper.
constexpr int line_step = 2;
// The weights of the residuals, beside 1 for the second derivative along a line.
/// Of the slope along a line. It keeps a bend at the rim from growing across the hole.
constexpr float slope_weight = 0.17F;
/// Of the Laplacian where there is no direction, and where the direction is certain.
constexpr float unclear_weight = 0.2F;
constexpr float clear_weight = 0.005F;

using CubicWeights = std::array<float, cubic_taps>;

/// Keys's weights for `pixel` + `offset`, moved onto the samples first..first + 3 of a side of
/// `size`.
CubicWeights cubic_weights(int pixel, float offset, int size, int& first) {
  const float whole = std::floor(offset);
  const float t = offset - whole;
  const float s = 1 - t;
  const CubicWeights keys{-0.5F * t * s * s, 1 + t * t * (1.5F * t - 2.5F),
                          1 + s * s * (1.5F * s - 2.5F), -0.5F * s * t * t};
  const int wanted = pixel + static_cast<int>(whole) - 1;
  first = std::clamp(wanted, 0, size - cubic_taps);
  if (first == wanted) return keys;
  CubicWeights moved{};
  for (int k = 0; k < cubic_taps; ++k)
    moved[std::clamp(wanted + k, 0, size - 1) - first] += keys[k];
  return moved;
}

/// A point between the pixels of a plane.
class CubicSample {
 public:
  CubicSample(int r, int c, float down, float right, Shape shape) {
    int top = 0;
    int left = 0;
    down_ = cubic_weights(r, down, shape.rows, top);
    across_ = cubic_weights(c, right, shape.cols, left);
    corner_ = top * shape.cols + left;
  }

  float read(const float* plane, std::ptrdiff_t cols) const {
    const float* p = plane + corner_;
    CubicWeights sums;
#pragma omp simd
    for (int k = 0; k < cubic_taps; ++k) {
      sums[k] = across_[k] * ((down_[0] * p[k] + down_[1] * p[cols + k]) +
                              (down_[2] * p[2 * cols + k] + down_[3] * p[3 * cols + k]));
    }
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
  }

  /// The transpose of `read`.
  void add(float amount, float* plane, std::ptrdiff_t cols) const {
    const CubicWeights across = across_;
    for (int i = 0; i < cubic_taps; ++i) {
      float* row = plane + corner_ + i * cols;
      const float share = amount * down_[i];
#pragma omp simd
      for (int k = 0; k < cubic_taps; ++k) row[k] += share * across[k];
    }
  }

 private:
  CubicWeights down_;
  CubicWeights across_;
  int corner_;
};

/// The residuals at one pixel, with their squared weights.
struct LineTerms {
  CubicSample ahead;
  CubicSample behind;
  int pixel;
  std::array<int, 4> neighbours;
  float slope_ahead;
  float slope_behind;
  float bend;
  float laplacian;
};

LineTerms line_terms_at(int r, int c, const StructureTensor& tensor) {
  const Shape shape = tensor.energy.shape();
  const int pixel = r * shape.cols + c;
  const float directed = tensor.directed(pixel);
  const float coherence = std::min(directed / tensor.energy[pixel], 1.0F);
  // The line is at a right angle to the gradient, whose angle is half the tensor's.
  const float cosine = directed > 0 ? std::clamp(tensor.cosine[pixel] / directed, -1.0F, 1.0F) : 1;
  const float down = line_step * std::sqrt((1 + cosine) / 2);
  const float right = -std::copysign(line_step * std::sqrt((1 - cosine) / 2), tensor.sine[pixel]);

  // A line that leaves the picture is free to do so at any angle.
  const auto stays_inside = [&](float side) {
    const float y = static_cast<float>(r) + side * down + 0.5F;
    const float x = static_cast<float>(c) + side * right + 0.5F;
    return y > 0 && x > 0 && y < static_cast<float>(shape.rows) &&
           x < static_cast<float>(shape.cols);
  };
  const auto square = [](float x) { return x * x; };
  const float slope = square(slope_weight * coherence / line_step);
  const float bend = square(coherence / (line_step * line_step));
  return {.ahead = {r, c, down, right, shape},
          .behind = {r, c, -down, -right, shape},
          .pixel = pixel,
          .neighbours = {c > 0 ? pixel - 1 : pixel, c + 1 < shape.cols ? pixel + 1 : pixel,
                         r > 0 ? pixel - shape.cols : pixel,
                         r + 1 < shape.rows ? pixel + shape.cols : pixel},
          .slope_ahead = stays_inside(1) ? slope : 0,
          .slope_behind = stays_inside(-1) ? slope : 0,
          .bend = stays_inside(1) && stays_inside(-1) ? bend : 0,
          .laplacian = square(clear_weight + unclear_weight * (1 - coherence))};
}

/// The least-squares problem for one hole. It holds only the pixels in and beside the hole.
class LineSystem {
 public:
  LineSystem(const Mask& hole, const StructureTensor& tensor)
      : search_(hole.rows(), hole.cols()), product_(search_) {
    const Mask near = dilated(hole, line_step);
    terms_.reserve(std::ranges::count(near.values(), 1));
    // Terms that follow each other lie apart, as overlapping stores would wait for each other.
    constexpr int apart = 8;
    for (int r = 0; r < hole.rows(); ++r) {
      for (int phase = 0; phase < apart; ++phase) {
        for (int c = phase; c < hole.cols(); c += apart) {
          if (near(r, c)) terms_.push_back(line_terms_at(r, c, tensor));
        }
      }
    }
    // Nearly the diagonal, if the weights are like those of the neighbours.
    for (const LineTerms& terms : terms_) {
      product_[terms.pixel] +=
          2 * (terms.slope_ahead + terms.slope_behind) + 6 * terms.bend + 16 * terms.laplacian;
      for (const int neighbour : terms.neighbours) product_[neighbour] += terms.laplacian;
    }
    for (std::size_t i = 0; i < hole.size(); ++i) {
      if (!hole[i]) continue;
      unknowns_.push_back(static_cast<int>(i));
      preconditioner_.push_back(1 / product_[i]);
    }
  }

  /// Preconditioned conjugate gradients.
  void solve(Grid<float>& plane, int iterations, const std::function<void()>& poll) {
    const std::size_t count = unknowns_.size();
    std::vector<float> residual(count);
    multiply(plane);
    double norm = 0;
    for (std::size_t i = 0; i < count; ++i) {
      residual[i] = -product_[unknowns_[i]];
      norm += residual[i] * residual[i] * preconditioner_[i];
    }
    // A residual this small, per pixel, no longer changes what can be seen.
    const double negligible = 1e-9 * static_cast<double>(count);
    float memory = 0;
    for (int iteration = 0; iteration < iterations && norm > negligible; ++iteration) {
      poll();
      for (std::size_t i = 0; i < count; ++i) {
        search_[unknowns_[i]] = residual[i] * preconditioner_[i] + memory * search_[unknowns_[i]];
      }
      multiply(search_);
      double curvature = 0;
      for (const int pixel : unknowns_) curvature += search_[pixel] * product_[pixel];
      if (!(curvature > 0)) break;
      const auto step = static_cast<float>(norm / curvature);
      double next_norm = 0;
      for (std::size_t i = 0; i < count; ++i) {
        plane[unknowns_[i]] += step * search_[unknowns_[i]];
        residual[i] -= step * product_[unknowns_[i]];
        next_norm += residual[i] * residual[i] * preconditioner_[i];
      }
      memory = static_cast<float>(next_norm / norm);
      norm = next_norm;
    }
  }

 private:
  /// Sets `product_` to the normal matrix times `plane`.
  void multiply(const Grid<float>& plane) {
    std::ranges::fill(product_.values(), 0.0F);
    const float* u = plane.data();
    float* product = product_.data();
    const int cols = plane.cols();
    for (const LineTerms& terms : terms_) {
      const float here = u[terms.pixel];
      const float rise_ahead = terms.ahead.read(u, cols) - here;
      const float rise_behind = terms.behind.read(u, cols) - here;
      const float bend = terms.bend * (rise_ahead + rise_behind);
      const float ahead = bend + terms.slope_ahead * rise_ahead;
      const float behind = bend + terms.slope_behind * rise_behind;
      const auto& [west, east, north, south] = terms.neighbours;
      const float laplacian =
          terms.laplacian * ((u[west] + u[east]) + (u[north] + u[south]) - 4 * here);
      terms.ahead.add(ahead, product, cols);
      terms.behind.add(behind, product, cols);
      for (const int neighbour : terms.neighbours) product[neighbour] += laplacian;
      product[terms.pixel] -= ahead + behind + 4 * laplacian;
    }
  }

  std::vector<LineTerms> terms_;
  std::vector<int> unknowns_;
  std::vector<float> preconditioner_;
  Grid<float> search_;  ///< Zero outside the hole.
  Grid<float> product_;
};

}  // namespace

void fill_along_lines(std::span<Grid<float>> planes, const Mask& hole,
                      const StructureTensor& tensor, int iterations,
                      const std::function<void()>& poll) {
  LineSystem system(hole, tensor);
  for (Grid<float>& plane : planes) system.solve(plane, iterations, poll);
}

}  // namespace elastica
