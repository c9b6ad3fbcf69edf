#include "restoration/channel_solver.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include <elastica/error.hpp>
#include <elastica/solver_table.hpp>

#include "imaging/text.hpp"
#include "restoration/channels.hpp"
#include "restoration/defaults.hpp"
#include "restoration/finishing/steering.hpp"
#include "restoration/holes/smooth_fill.hpp"
#include "restoration/tiles.hpp"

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

ChannelSolver::ChannelSolver(const RestoreOptions& options, std::size_t samples,
                             const StopRule& stop)
    : options_(options),
      solver_name_(to_lower_case(options.solver)),
      stop_(stop),
      samples_(static_cast<double>(samples)) {
  if (gives_model(options) || solver_name_ != RestoreOptions().solver) {
    stop_ = {.max_iterations = most_iterations, .tolerance = stop.tolerance / 100};
  }
}

Image ChannelSolver::minimiser(Image data, const Model& model, const Mask& missing) {
  report();
  const ValueRange range = value_range(std::span(&data, 1), missing);
  if (range.width() == 0) {
    std::ranges::fill(data.values(), range.low);
  } else if (!is_regularised(model)) {
    data = smooth_fill(std::move(data), missing);
  } else {
    // Solvers expect values of about 0..1.
    for (double& value : data.values()) value = (value - range.low) / range.width();
    Image start = smooth_fill(data, missing);
    const Problem problem(std::move(data), in_units_of(model, range.width()), missing);
    data = run_solver(problem, std::move(start));
    if (!missing.empty()) data = start_from(problem, data);
    for (double& value : data.values()) value = range.low + value * range.width();
  }
  samples_done_ += static_cast<double>(data.size());
  report();
  return data;
}

Image ChannelSolver::minimiser(Image data, const Model& model, const Mask& missing,
                               std::shared_ptr<const Operator> forward, Image start) {
  report();
  const ValueRange range = value_range(std::span(&data, 1), missing);
  if (range.width() == 0) {
    std::ranges::fill(start.values(), range.low);
  } else {
    for (Image* image : {&data, &start}) {
      for (double& value : image->values()) value = (value - range.low) / range.width();
    }
    const Problem problem(std::move(data), in_units_of(model, range.width()), missing,
                          std::move(forward));
    start = run_solver(problem, std::move(start));
    for (double& value : start.values()) value = range.low + value * range.width();
  }
  samples_done_ += static_cast<double>(start.size());
  report();
  return start;
}

void ChannelSolver::steer_holes(Image& image, const Mask& missing, const Directions& directions,
                                double range) {
  const auto size = static_cast<double>(image.size());
  steer(image, missing, directions, range, threads_for(image),
        [&](double share) { report(share * size); });
  samples_done_ += size;
  report();
}

int ChannelSolver::threads_for(const Image& image) const {
  constexpr std::size_t worth_sharing = std::size_t{128} * 128;
  if (image.size() < worth_sharing) return 1;
  return threads_of(options_);
}

Image ChannelSolver::run_solver(const Problem& problem, Image start) const {
  // The tolerance is relative to the whole energy, of which only the holes' part can fall.
  const double active = problem.missing().empty() || problem.forward() != nullptr
                            ? 1
                            : share_missing(problem.missing());
  SolveOptions how;
  how.stop = stop_;
  how.stop.tolerance *= active;
  how.threads = threads_for(start);
  if (active == 0) return start;

  // The number of iterations is not known beforehand, so the share only approaches 1.
  constexpr double usual_polls = 8;
  const auto size = static_cast<double>(start.size());
  double polls = 0;
  how.cancelled = [&] {
    report(size * (1 - usual_polls / (usual_polls + ++polls)));  // It cancels by throwing.
    return false;
  };

  Summary summary =
      solve(problem, *solver_for(solver_name_, problem.model()), std::move(start), how);
  if (summary.status == Status::skipped) {
    throw InputError(solver_name_ + " cannot restore this picture (" + summary.message +
                     "); use auto");
  }
  if (summary.status == Status::failed) {
    throw std::runtime_error(solver_name_ + " failed: " + summary.message);
  }
  return std::move(summary.image);
}

void ChannelSolver::report(double under_way) const {
  const double share = (samples_done_ + under_way) / samples_;
  if (options_.progress && !options_.progress(share)) throw Cancelled();
}

}  // namespace elastica
