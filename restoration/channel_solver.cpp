#include "restoration/channel_solver.hpp"

#include <omp.h>

#include <algorithm>
#include <cmath>
#include <exception>

#include <elastica/error.hpp>
#include <elastica/solver_table.hpp>

#include "imaging/text.hpp"
#include "restoration/channels.hpp"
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

Image ChannelSolver::minimiser(Image data, const Model& model, const Mask& missing) {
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
                      std::move(start));
    for (double& value : data.values()) value = range.low + value * range.width();
  }
  report(1);
  ++channels_done_;
  return data;
}

Image ChannelSolver::run_solver(const Problem& problem, Image start) const {
  SolveOptions how;
  how.stop = {.max_iterations = 1000, .tolerance = tolerance_};
  how.threads = options_.threads > 0 ? options_.threads : omp_get_max_threads();

  // The number of iterations is not known beforehand, so the share only approaches 1. An
  // exception must not cross a solver that is written in C.
  constexpr double usual_polls = 8;
  double polls = 0;
  std::exception_ptr failure;
  how.cancelled = [&] {
    try {
      if (!failure) report(1 - usual_polls / (usual_polls + ++polls));
    } catch (...) {
      failure = std::current_exception();
    }
    return failure != nullptr;
  };

  const std::string name = to_lower_case(options_.solver);
  Summary summary = solve(problem, *solver_for(name, problem.model()), std::move(start), how);
  if (failure) std::rethrow_exception(failure);
  if (summary.status == Status::skipped) {
    throw InputError(name + " cannot restore this picture (" + summary.message + "); use dg-auto");
  }
  if (summary.status == Status::failed) {
    throw std::runtime_error(name + " failed: " + summary.message);
  }
  return std::move(summary.image);
}

void ChannelSolver::report(double share_of_channel) const {
  const double share = (static_cast<double>(channels_done_) + share_of_channel) /
                       static_cast<double>(channel_count_);
  if (options_.progress && !options_.progress(share)) throw Cancelled();
}

}  // namespace elastica
