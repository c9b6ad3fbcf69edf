#include "solvers/auto/inertial_state.hpp"

#include <algorithm>
#include <utility>

#include "problems/compute/parallel.hpp"

namespace elastica {
namespace {

constexpr int rows_to_convert = 64;

/// A band computes three rows more than it moves, so bands are as tall as sharing allows.
int pass_band_rows(int rows, int threads) {
  return threads == 1 ? rows : std::clamp(rows / (4 * threads) + 1, 32, 256);
}

}  // namespace

InertialState::InertialState(const Problem& problem, const Image& start, int threads)
    : problem_(problem), threads_(threads), row_energies_(problem.rows()) {
  const int rows = problem.rows();
  const int cols = problem.cols();
  if (problem.forward() != nullptr) through_operator_.emplace(problem, threads);
  std::vector planes{&data_, &velocity_, &iterates_[0], &iterates_[1], &iterates_[2]};
  if (problem.model().tv == TvTerm::exact) {
    planes.insert(planes.end(), {&dual_[0], &dual_[1], &next_dual_[0], &next_dual_[1]});
  }
  run_tasks(planes.size(), threads, [&](std::size_t i) { *planes[i] = PaddedPlane(rows, cols); });
  for_each_band(rows, rows_to_convert, threads, [&](int begin, int end) {
    for (int r = begin; r < end; ++r) {
      std::copy_n(start.row(r), cols, iterates_[0].row(r));
      PaddedPlane::repeat_edges(iterates_[0].row(r), cols);
      if (through_operator_) continue;
      float* data = data_.row(r);
      std::copy_n(problem.data().row(r), cols, data);
      if (!problem.has_holes()) continue;
      for (int c = 0; c < cols; ++c) data[c] = problem.data_term().data_or_nan(r, c);
    }
  });
}

double InertialState::run(const PassSettings& settings, const PaddedPlane& u, PaddedPlane* next_u) {
  const int rows = problem_.rows();
  const PassPlanes planes{rows,
                          problem_.cols(),
                          &data_,
                          &u,
                          next_u,
                          &velocity_,
                          &dual_,
                          &next_dual_,
                          row_energies_.data(),
                          through_operator_ ? &through_operator_->stiffness() : nullptr};
  for_each_band(rows, pass_band_rows(rows, threads_), threads_,
                [&](int begin, int end) { run_pass(planes, settings, begin, end); });
  return compensated_sum(row_energies_) + data_energy_;
}

double InertialState::advance(const PassSettings& settings) {
  if (through_operator_) data_energy_ = through_operator_->evaluate(iterates_[current_], data_);
  int spare = 0;
  while (spare == current_ || spare == kept_) ++spare;
  const double energy = run(settings, iterates_[current_], &iterates_[spare]);
  before_ = std::exchange(current_, spare);
  std::swap(dual_, next_dual_);
  return energy;
}

double InertialState::energy_before(const Model& model) {
  return run({.model = model}, iterates_[before_], nullptr);
}

void InertialState::publish_kept(Image& u) const {
  for_each_band(u.rows(), rows_to_convert, threads_, [&](int begin, int end) {
    for (int r = begin; r < end; ++r) std::copy_n(iterates_[kept_].row(r), u.cols(), u.row(r));
  });
}

}  // namespace elastica
