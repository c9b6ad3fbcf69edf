#include "solvers/rivals/parts/tv_prox.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "solvers/rivals/parts/row_pipeline.hpp"

namespace elastica {
namespace {

/// The step sizes, which keep τ σ ‖∇‖² at 1.
class ProxSteps {
 public:
  struct Sizes {
    double sigma;
    double tau;
    double theta;
  };

  // Any γ up to 1 and any first τ converge; these suit a warm start.
  explicit ProxSteps(bool accelerated)
      : convexity_(accelerated ? 0.25 : 0), tau_(accelerated ? 0.5 : 0.25) {}

  Sizes next() {
    const Sizes sizes{1 / (squared_gradient_norm * tau_), tau_,
                      1 / std::sqrt(1 + 2 * convexity_ * tau_)};
    tau_ *= sizes.theta;
    return sizes;
  }

 private:
  static constexpr double squared_gradient_norm = 8;
  double convexity_;
  double tau_;
};

}  // namespace

TvProx::TvProx(const Problem& problem, bool with_fidelity, int threads)
    : rows_(problem.rows()),
      cols_(problem.cols()),
      threads_(threads),
      arrays_(1 + (with_fidelity ? known : target)),
      stride_(((cols_ - 1) / prox_row_margin + 3) * std::size_t{prox_row_margin}),
      row_gaps_(rows_) {
  const Model& model = problem.model();
  unit_weights_.tv = model.scale() * model.at_unit_spacing().a;

  // One more row holds the zeros below the last py.
  const std::size_t size = stride_ * arrays_ * (rows_ + 1);
  storage_ = AlignedBuffer<double>(size);
  if (!with_fidelity) return;

  unit_weights_.data = model.scale();
  unit_weights_.fidelity = model.fidelity;
  for (int r = 0; r < rows_; ++r) {
    std::copy_n(problem.data().row(r), cols_, values(data, r));
    double* is_known = values(known, r);
    for (int c = 0; c < cols_; ++c) is_known[c] = problem.data_term().known(r, c) ? 1 : 0;
  }
}

// The arrays take turns row by row, so the rows in flight are one stretch of memory.
double* TvProx::values(Array array, int row) const {
  if (array >= arrays_) return nullptr;
  return storage_.data() + stride_ * (static_cast<std::size_t>(row) * arrays_ + array) +
         prox_row_margin;
}

ProxRow TvProx::row_of_each(int row) const {
  const int above = std::max(row - 1, 0);
  return {.cols = cols_,
          .z = values(z, row),
          .extrapolated = values(extrapolated, row),
          .px = values(px, row),
          .py = values(py, row),
          .y = values(target, row),
          .data = values(data, row),
          .known = values(known, row),
          .z_above = values(z, above),
          .extrapolated_above = values(extrapolated, above),
          .py_below = values(py, row + 1)};
}

ProxResult TvProx::apply(double alpha, const ProxStop& stop, Image& y) {
  const ProxWeights weights{alpha * unit_weights_.tv, alpha * unit_weights_.data,
                            unit_weights_.fidelity};
  ProxSteps steps(stop.accelerated);
  std::array<ProxSteps::Sizes, round_length> sizes{};
  ProxResult result;

  // A round: read y (the first time), a dual and a primal step for each iteration, write z out.
  constexpr int last_stage = 2 * round_length + 1;
  const auto stage = [&](int s, int r) {
    const ProxRow row = row_of_each(r);
    if (s == 0) {
      if (result.iterations > 0) return;
      std::copy_n(y.row(r), cols_, values(target, r));
      prox_start_row(row, weights);
    } else if (s == last_stage) {
      row_gaps_[r] = prox_gap_row(row, weights);
      std::copy_n(row.z, cols_, y.row(r));
    } else if (const ProxSteps::Sizes& size = sizes[(s - 1) / 2]; s % 2 == 1) {
      prox_dual_row(row, size.sigma / weights.tv);
    } else {
      prox_primal_row(row, weights, size.tau, size.theta);
    }
  };

  do {
    std::ranges::generate(sizes, [&] { return steps.next(); });
    run_row_pipeline(last_stage + 1, rows_, threads_, stage);
    result.iterations += round_length;
    result.gap = std::accumulate(row_gaps_.begin(), row_gaps_.end(), 0.0);
  } while (result.gap > stop.gap && result.iterations < stop.max_iterations &&
           !(stop.interrupted && stop.interrupted()));
  return result;
}

}  // namespace elastica
