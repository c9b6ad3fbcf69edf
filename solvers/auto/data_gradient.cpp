#include "solvers/auto/data_gradient.hpp"

#include <algorithm>

#include "problems/compute/parallel.hpp"

namespace elastica {

DataGradient::DataGradient(const Problem& problem, int threads)
    : forward_(*problem.forward()),
      threads_(threads),
      data_(problem.data().rows(), problem.data().cols()),
      image_(problem.rows(), problem.cols()),
      residual_(data_),
      stiffness_(problem.rows(), problem.cols()) {
  for (int r = 0; r < data_.rows(); ++r) {
    for (int c = 0; c < data_.cols(); ++c) data_(r, c) = problem.data_term().data_or_nan(r, c);
  }
  const Image bound = forward_.diagonal_bound();
  for (int r = 0; r < image_.rows(); ++r) {
    for (int c = 0; c < image_.cols(); ++c) {
      stiffness_.row(r)[c] =
          bound.empty() ? problem.data_curvature() : DataTerm::l2_curvature * bound(r, c);
    }
  }
}

double DataGradient::evaluate(const PaddedPlane& u, PaddedPlane& gradient) {
  constexpr int band_rows = 64;
  constexpr std::size_t band_samples = 1024;  // Few enough to sum in float.
  for_each_band(image_.rows(), band_rows, threads_, [&](int begin, int end) {
    for (int r = begin; r < end; ++r) std::copy_n(u.row(r), image_.cols(), image_.row(r));
  });
  forward_.apply_float(image_.data(), residual_.data(), threads_);
  const double energy =
      sum_over_bands(data_.size(), band_samples, threads_, [&](auto begin, auto end) {
        const float* data = data_.data();
        float* y = residual_.data();
        float sum = 0;
#pragma omp simd reduction(+ : sum)
        for (std::size_t i = begin; i < end; ++i) {
          const float difference = y[i] - data[i];
          const float residual =
              data[i] == data[i] ? difference : 0;  // NOLINT(misc-redundant-expression)
          sum += residual * residual;
          y[i] = residual + residual;
        }
        return sum;
      });
  forward_.adjoint_float(residual_.data(), image_.data(), threads_);
  for_each_band(image_.rows(), band_rows, threads_, [&](int begin, int end) {
    for (int r = begin; r < end; ++r) std::copy_n(image_.row(r), image_.cols(), gradient.row(r));
  });
  return energy;
}

}  // namespace elastica
