#include "restoration/channel_solver.hpp"

#include <omp.h>

#include <algorithm>
#include <cmath>
#include <exception>

#include <elastica/error.hpp>
#include <elastica/solver_table.hpp>

#include "imaging/resize.hpp"
#include "imaging/text.hpp"
#include "restoration/channels.hpp"
#include "restoration/regions.hpp"
#include "restoration/smooth_fill.hpp"

namespace elastica {
namespace {

/// The model whose minimiser for data/unit is this one's, divided by `unit`.
Model in_units_of(Model model, double unit) {
  model.epsilon = model.epsilon / unit / unit;
  if (model.fidelity == Fidelity::l2) {
    model.a /= unit;
    model.b /= unit;
  }
  return model;
}

/// The solver with its own defaults, except that a fixed τ is fitted to the size of the weights.
std::unique_ptr<Solver> solver_for(const std::string& name, const Model& model) {
  Parameters parameters;
  for (const ParameterSpec& parameter : find_solver(name).parameters) {
    if (parameter.name != "tau") continue;
    parameters["tau"] = std::sqrt(model.epsilon) / (model.a + 5 * model.b);
  }
  return make_solver(name, parameters);
}

}  // namespace

Model with_overrides(Model chosen, const RestoreOptions& options) {
  chosen.a = options.a.value_or(options.strength * chosen.a);
  chosen.b = options.b.value_or(options.strength * chosen.b);
  chosen.epsilon = options.epsilon.value_or(chosen.epsilon);
  return chosen;
}

ChannelSolver::ChannelSolver(const RestoreOptions& options, std::size_t channel_count,
                             double tolerance)
    : options_(options),
      solver_name_(to_lower_case(options.solver)),
      as_fitted_(!options.a && !options.b && !options.epsilon &&
                 solver_name_ == RestoreOptions().solver),
      tolerance_(as_fitted_ ? tolerance : tolerance / 100),
      channel_count_(static_cast<double>(channel_count)) {}

Image ChannelSolver::minimiser(Image data, const Model& model, const Mask& missing) {
  // The fitted weights are so small that a hole does not feel pixels past this margin.
  constexpr int margin = 6;
  if (missing.empty() || !as_fitted_) {
    data = solve_part(std::move(data), model, missing, 1);
  } else {
    const std::vector<Region> regions = regions_round_holes(missing, margin);
    double area = 0;
    for (const Region& region : regions) area += region.area();
    for (const Region& region : regions) {
      const auto cut = [&](const auto& grid) {
        return crop(grid, region.top, region.left, region.rows, region.cols);
      };
      if (region.area() == static_cast<double>(data.size())) {  // Saves the memory of a copy.
        data = solve_part(std::move(data), model, missing, 1);
        continue;
      }
      const Image part = solve_part(cut(data), model, cut(missing), region.area() / area);
      for (int r = 0; r < part.rows(); ++r) {
        std::copy_n(part.row(r), part.cols(), data.row(region.top + r) + region.left);
      }
    }
  }
  share_done_ = 0;
  ++channels_done_;
  report(0);
  return data;
}

Image ChannelSolver::solve_part(Image data, const Model& model, const Mask& missing, double share) {
  report(0);
  const ValueRange range = value_range(std::span(&data, 1), missing);
  if (range.width() == 0) {
    std::ranges::fill(data.values(), range.low);
  } else if (!is_regularised(model)) {
    data = smooth_fill(std::move(data), missing);
  } else {
    // Solvers expect values of about 0..1.
    for (double& value : data.values()) value = (value - range.low) / range.width();
    Image start = smooth_fill(data, missing);
    data = run_solver(Problem(std::move(data), in_units_of(model, range.width()), missing),
                      std::move(start), share);
    for (double& value : data.values()) value = range.low + value * range.width();
  }
  share_done_ += share;
  return data;
}

Image ChannelSolver::run_solver(const Problem& problem, Image start, double share) const {
  // The tolerance is relative to the whole energy, of which only the holes' part can fall.
  const double active = problem.missing().empty() ? 1 : share_missing(problem.missing());
  SolveOptions how;
  how.stop = {.max_iterations = 1000, .tolerance = tolerance_ * active};
  how.threads = options_.threads > 0 ? options_.threads : omp_get_max_threads();

  // The number of iterations is not known beforehand, so the share only approaches 1. An
  // exception must not cross a solver that is written in C.
  constexpr double usual_polls = 8;
  double polls = 0;
  std::exception_ptr failure;
  how.cancelled = [&] {
    try {
      if (!failure) report(share * (1 - usual_polls / (usual_polls + ++polls)));
    } catch (...) {
      failure = std::current_exception();
    }
    return failure != nullptr;
  };

  Summary summary =
      solve(problem, *solver_for(solver_name_, problem.model()), std::move(start), how);
  if (failure) std::rethrow_exception(failure);
  if (summary.status == Status::skipped) {
    throw InputError(solver_name_ + " cannot restore this picture (" + summary.message +
                     "); use dg-auto");
  }
  if (summary.status == Status::failed) {
    throw std::runtime_error(solver_name_ + " failed: " + summary.message);
  }
  return std::move(summary.image);
}

void ChannelSolver::report(double share_under_way) const {
  const double share =
      (channels_done_ + std::min(share_done_ + share_under_way, 1.0)) / channel_count_;
  if (options_.progress && !options_.progress(share)) throw Cancelled();
}

}  // namespace elastica
