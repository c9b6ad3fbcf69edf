#include "restoration/finishing/structure_tensor.hpp"

#include <algorithm>
#include <array>
#include <vector>

namespace elastica {
namespace {

/// Far below any visible gradient's, yet it keeps blurs and their squares clear of subnormals.
constexpr float least_energy = 1e-12F;
constexpr float least_directed = 1e-16F;

using Taps = std::array<float, 2 * gradient_reach + 1>;
/// A Gaussian of 0.8 pixels and its derivative. Plain differences would misread a sharp edge's
/// angle by several degrees.
constexpr Taps smoothing_taps{0.022F, 0.228F, 0.5F, 0.228F, 0.022F};
constexpr Taps slope_taps{-0.069F, -0.362F, 0, 0.362F, 0.069F};

/// One row of a separable filter, with the edge pixels repeated.
void filter_row(const Grid<float>& plane, int r, const Taps& down, const Taps& across,
                std::vector<float>& line, std::vector<float>& result) {
  const int cols = plane.cols();
  line.assign(cols + 2 * gradient_reach, 0);
  float* inside = &line[gradient_reach];
  for (int tap = 0; tap < std::ssize(down); ++tap) {
    const float* from = plane.row(std::clamp(r + tap - gradient_reach, 0, plane.rows() - 1));
    const float weight = down[tap];
    for (int c = 0; c < cols; ++c) inside[c] += weight * from[c];
  }
  std::fill_n(line.data(), gradient_reach, inside[0]);
  std::fill_n(inside + cols, gradient_reach, inside[cols - 1]);
  result.assign(cols, 0);
  for (int tap = 0; tap < std::ssize(across); ++tap) {
    const float weight = across[tap];
    for (int c = 0; c < cols; ++c) result[c] += weight * line[c + tap];
  }
}

/// Convolves the columns with decay^|k|, by one recursion down and one up.
void decay_along_columns(Grid<float>& grid, float decay) {
  const int cols = grid.cols();
  const auto follow = [&](int r, int previous) {
    float* row = grid.row(r);
    const float* before = grid.row(previous);
    for (int c = 0; c < cols; ++c) row[c] = (1 - decay) * row[c] + decay * before[c];
  };
  for (int c = 0; c < cols; ++c) grid(0, c) *= 1 - decay;
  for (int r = 1; r < grid.rows(); ++r) follow(r, r - 1);
  // What the recursion up would bring from the tail past the last row.
  for (int c = 0; c < cols; ++c) grid(grid.rows() - 1, c) /= 1 + decay;
  for (int r = grid.rows() - 2; r >= 0; --r) follow(r, r + 1);
}

Grid<float> transposed_plane(const Grid<float>& grid) {
  constexpr int strip = 16;  // A cache line.
  Grid<float> result(grid.cols(), grid.rows());
  for (int top = 0; top < grid.rows(); top += strip) {
    const int end = std::min(top + strip, grid.rows());
    for (int c = 0; c < grid.cols(); ++c) {
      for (int r = top; r < end; ++r) result(c, r) = grid(r, c);
    }
  }
  return result;
}

}  // namespace

StructureTensor structure_tensor(std::span<const Grid<float>> planes, const Mask& ignored) {
  const int rows = planes[0].rows();
  const int cols = planes[0].cols();
  StructureTensor tensor{
      {rows, cols, least_directed}, {rows, cols, least_directed}, {rows, cols, least_energy}};
  std::vector<float> line;
  std::vector<float> x;
  std::vector<float> y;
  for (const Grid<float>& plane : planes) {
    for (int r = 0; r < rows; ++r) {
      filter_row(plane, r, smoothing_taps, slope_taps, line, x);
      filter_row(plane, r, slope_taps, smoothing_taps, line, y);
      for (int c = 0; c < cols && !ignored.empty(); ++c) {
        if (ignored(r, c)) x[c] = y[c] = 0;
      }
      float* cosine = tensor.cosine.row(r);
      float* sine = tensor.sine.row(r);
      float* energy = tensor.energy.row(r);
#pragma omp simd
      for (int c = 0; c < cols; ++c) {
        cosine[c] += x[c] * x[c] - y[c] * y[c];
        sine[c] += 2 * x[c] * y[c];
        energy[c] += x[c] * x[c] + y[c] * y[c];
      }
    }
  }
  return tensor;
}

Grid<float> spread(Grid<float> grid, float deviation) {
  constexpr int passes = 3;  // Enough to make the blur nearly round.
  // One pass has the variance 2 decay / (1 − decay)².
  const float variance = deviation * deviation / passes;
  const float decay = (variance + 1 - std::sqrt(2 * variance + 1)) / variance;
  for (int axis = 0; axis < 2; ++axis) {
    for (int pass = 0; pass < passes; ++pass) decay_along_columns(grid, decay);
    grid = transposed_plane(grid);
  }
  return grid;
}

StructureTensor spread(StructureTensor tensor, float deviation) {
  for (Grid<float>* part : {&tensor.cosine, &tensor.sine, &tensor.energy}) {
    *part = spread(std::move(*part), deviation);
  }
  return tensor;
}

}  // namespace elastica
