#include "solvers/dg/residual.hpp"

#include <algorithm>
#include <utility>

#include "solvers/dg/partition.hpp"

namespace elastica {
namespace {

/// It lasts until the thread's next call.
const std::vector<ColumnRun>& column_of(const Operator& forward, Pixel pixel) {
  thread_local std::vector<ColumnRun> runs;
  runs.clear();
  forward.column(pixel.row, pixel.col, runs);
  return runs;
}

/// Each pixel comes one level after the last that it depends on.
std::vector<std::vector<Pixel>> dependency_levels(const Problem& problem,
                                                  const OrderOptions& order) {
  const int radius = problem.dependency_radius();
  Grid<int> of_pixel(problem.rows() + 2 * radius, problem.cols() + 2 * radius);
  std::vector<int> of_sample(problem.data().size());
  std::vector<std::vector<Pixel>> levels;
  for (const Pixel pixel : pixel_order(order, problem.rows(), problem.cols(), radius)) {
    const std::vector<ColumnRun>& runs = column_of(*problem.forward(), pixel);
    int level = 0;
    const auto follow = [&level](const int* earlier, int count) {
      for (int i = 0; i < count; ++i) level = std::max(level, earlier[i]);
    };
    for (int r = 0; r <= 2 * radius; ++r)
      follow(&of_pixel(pixel.row + r, pixel.col), 2 * radius + 1);
    for (const ColumnRun& run : runs) follow(&of_sample[run.first], run.count);
    if (level == std::ssize(levels)) levels.emplace_back();
    levels[level].push_back(pixel);
    of_pixel(pixel.row + radius, pixel.col + radius) = level + 1;
    for (const ColumnRun& run : runs) std::fill_n(&of_sample[run.first], run.count, level + 1);
  }
  return levels;
}

}  // namespace

Residual::Residual(const Problem& problem, const Image& u, int threads)
    : forward_(*problem.forward()), residual_(problem.data()), squared_norms_(u.rows(), u.cols()) {
  forward_.apply(u.data(), residual_.data(), threads);
  for (std::size_t i = 0; i < residual_.size(); ++i) residual_[i] -= problem.data()[i];
  if (problem.has_holes()) known_ = Image(residual_.rows(), residual_.cols());
  for (std::size_t i = 0; i < known_.size(); ++i) {
    known_[i] = problem.missing()[i] == 0 ? 1 : 0;
    residual_[i] *= known_[i];
  }

  // Runs may overlap, so a column is added up before it is squared.
  std::vector<double> column(residual_.size());
  for (int r = 0; r < u.rows(); ++r) {
    for (int c = 0; c < u.cols(); ++c) {
      const std::vector<ColumnRun>& runs = column_of(forward_, {r, c});
      for (const ColumnRun& run : runs) {
        for (int i = 0; i < run.count; ++i) column[run.first + i] += run.values[i];
      }
      double squares = 0;
      for (const ColumnRun& run : runs) {
        for (std::size_t i = run.first; i < run.first + run.count; ++i) {
          const double entry = std::exchange(column[i], 0);
          squares += entry * entry * (known_.empty() ? 1 : known_[i]);
        }
      }
      squared_norms_(r, c) = squares;
    }
  }
}

Residual::Parabola Residual::at(Pixel pixel) const {
  double sum = 0;
  for (const ColumnRun& run : column_of(forward_, pixel)) {
    const double* residual = &residual_[run.first];
    double part = 0;
#pragma omp simd reduction(+ : part)
    for (int i = 0; i < run.count; ++i) part += run.values[i] * residual[i];
    sum += part;
  }
  return {sum, squared_norms_(pixel.row, pixel.col)};
}

void Residual::move(Pixel pixel, double beta) {
  if (beta == 0) return;
  for (const ColumnRun& run : column_of(forward_, pixel)) {
    double* residual = &residual_[run.first];
    if (known_.empty()) {
#pragma omp simd
      for (int i = 0; i < run.count; ++i) residual[i] += beta * run.values[i];
    } else {
      for (int i = 0; i < run.count; ++i)
        residual[i] += beta * run.values[i] * known_[run.first + i];
    }
  }
}

Schedule schedule_with_operator(const Problem& problem, const OrderOptions& order) {
  constexpr std::size_t task_pixels = 128;  // Fewer are not worth waking a thread for.
  Schedule schedule{front_lag(problem.dependency_radius()), false, {}};
  for (const std::vector<Pixel>& level : dependency_levels(problem, order)) {
    const std::size_t tasks = std::max<std::size_t>(level.size() / task_pixels, 1);
    // Small levels follow one another within one task.
    if (tasks > 1 || schedule.stages.empty() || schedule.stages.back().size() > 1) {
      schedule.stages.emplace_back(tasks);
    }
    for (std::size_t i = 0; i < tasks; ++i) {
      schedule.stages.back()[i].scattered.emplace_back(
          level.data() + i * task_pixels,
          level.data() + (i + 1 < tasks ? (i + 1) * task_pixels : level.size()));
    }
  }
  return schedule;
}

}  // namespace elastica
