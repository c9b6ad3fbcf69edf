#include "solvers/rivals/splitting/diffusion.hpp"

#include <cmath>
#include <numbers>

#include "problems/compute/parallel.hpp"
#include "solvers/rivals/splitting/kernels.hpp"

namespace elastica::splitting {

Diffusion::Diffusion(int rows, int cols)
    : transform_(cols), eigenvalues_(1, cols), ratios_(rows, cols) {
  for (int k = 0; k < cols; ++k) {
    eigenvalues_.row(0)[k] = std::pow(2 * std::sin(std::numbers::pi * k / (2 * cols)), 2);
  }
}

void Diffusion::solve(Plane& values, double t, int threads) {
  if (t == 0) return;
  for_each_band(values.rows(), band_rows, threads, [&](int begin, int end) {
    transform_.forward(values.row(begin), values.stride(), end - begin);
  });
  for_each_band(values.cols(), band_cols, threads, [&](int begin, int end) {
    solve_columns(values, ratios_, eigenvalues_.row(0), t, begin, end);
  });
  for_each_band(values.rows(), band_rows, threads, [&](int begin, int end) {
    transform_.inverse(values.row(begin), values.stride(), end - begin);
  });
}

}  // namespace elastica::splitting
