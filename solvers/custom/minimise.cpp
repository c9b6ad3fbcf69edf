// The Itoh–Abe method for a user's energy, without derivatives.

#include <algorithm>
#include <cmath>
#include <exception>
#include <numeric>
#include <utility>
#include <vector>

#include <elastica/custom_energy.hpp>

#include "imaging/random.hpp"
#include "problems/compute/parallel.hpp"
#include "solvers/custom/arguments.hpp"
#include "solvers/custom/site_schedule.hpp"
#include "solvers/dg/scalar_step.hpp"

namespace elastica {
namespace {

struct LineStep {
  double beta = 0;
  double decrease = 0;
};

/// Solves β/τ + difference(β)/β = 0 on a side that descends, for values of the given size.
template <class Difference>
LineStep step_on_line(const Difference& difference, double size, const DescentOptions& options) {
  // About the square root of the precision: shorter probes drown in rounding error.
  const double probe = 1e-8 * std::max(1.0, size);
  for (const double side : {1.0, -1.0}) {
    const auto slope = [&](double t) { return difference(side * t) / t; };
    const double initial_slope = slope(probe);
    if (!(initial_slope < 0)) continue;
    const ScalarStep step = scalar_step({.tau = options.tau,
                                         .tolerance = options.root_tolerance,
                                         .resolution = 1e-7 * probe,
                                         .initial_slope = initial_slope,
                                         .guess = -initial_slope * options.tau},
                                        slope);
    return {side * step.length, step.decrease};
  }
  return {};
}

void add_step(const LineStep& step, SweepReport& report) {
  report.decrease += step.decrease;
  report.squared_step += step.beta * step.beta;
}

/// Calls `sweep(values)` until the options say to stop.
template <class Sweep>
Descent descend(std::vector<double> start, const DescentOptions& options, const Sweep& sweep) {
  Descent result{.status = Status::max_iterations, .values = std::move(start)};
  int idle_sweeps = 0;
  while (result.status == Status::max_iterations && result.sweeps < options.max_sweeps) {
    SweepReport report = sweep(result.values);
    report.sweep = ++result.sweeps;
    result.decrease += report.decrease;
    idle_sweeps = report.decrease <= options.tolerance * result.decrease ? idle_sweeps + 1 : 0;

    if (!std::isfinite(result.decrease)) {
      result.status = Status::failed;
    } else if (options.callback && !options.callback(report, result.values)) {
      result.status = Status::cancelled;
    } else if (idle_sweeps >= options.patience) {
      result.status = Status::converged;
    }
  }
  return result;
}

class GridSweeper {
 public:
  GridSweeper(const GridEnergy& energy, const DescentOptions& options)
      : energy_(energy),
        options_(options),
        levels_(site_levels(site_order(options.order, energy.shape, energy.radius), energy.shape,
                            energy.radius)) {}

  SweepReport sweep(std::vector<double>& values) const {
    SweepReport report;
    for (std::size_t level = 0; level + 1 < levels_.starts.size(); ++level) {
      const std::size_t first = levels_.starts[level];
      const auto sites = std::span(levels_.sites).subspan(first, levels_.starts[level + 1] - first);
      for (const Batch& batch : update_level(sites, values)) {
        if (batch.error) std::rethrow_exception(batch.error);
        report.decrease += batch.report.decrease;
        report.squared_step += batch.report.squared_step;
      }
    }
    return report;
  }

 private:
  // Batches do not depend on the threads, so neither do sums, nor which exception comes first.
  static constexpr std::size_t batch_size = 16;
  struct Batch {
    SweepReport report;
    std::exception_ptr error;
  };

  std::vector<Batch> update_level(std::span<const std::uint32_t> sites,
                                  std::vector<double>& values) const {
    std::vector<Batch> batches((sites.size() + batch_size - 1) / batch_size);
    for_each_band(sites.size(), batch_size, options_.threads, [&](auto first, auto end) {
      Batch& batch = batches[first / batch_size];
      try {
        for (auto i = first; i < end; ++i) add_step(update(sites[i], values), batch.report);
      } catch (...) {
        batch.error = std::current_exception();
      }
    });
    return batches;
  }

  LineStep update(std::size_t index, std::vector<double>& values) const {
    const Neighbourhood u(values, energy_.shape, site_at(index, energy_.shape), energy_.radius);
    const LineStep step = step_on_line([&](double beta) { return energy_.difference(u, beta); },
                                       std::abs(values[index]), options_);
    values[index] += step.beta;
    return step;
  }

  const GridEnergy& energy_;
  const DescentOptions& options_;
  SiteLevels levels_;
};

class VectorSweeper {
 public:
  VectorSweeper(const VectorEnergy& energy, int count, const DescentOptions& options)
      : energy_(energy),
        options_(options),
        axes_(site_order(options.order, {.rows = 1, .cols = count}, 1)),
        random_(options.order.seed),
        direction_(count),
        trial_(count) {}

  SweepReport sweep(std::vector<double>& values) {
    SweepReport report;
    for (const std::uint32_t axis : axes_) {
      choose_direction(axis);
      add_step(update(values), report);
    }
    return report;
  }

 private:
  void choose_direction(std::size_t axis) {
    if (!options_.random_directions) {
      std::ranges::fill(direction_, 0.0);
      direction_[axis] = 1;
      return;
    }
    // The offset keeps every component from 0, and so the norm.
    for (double& component : direction_) component = random_.uniform() - 0.5 + 0x1p-54;
    const double norm = std::sqrt(
        std::inner_product(direction_.begin(), direction_.end(), direction_.begin(), 0.0));
    for (double& component : direction_) component /= norm;
  }

  const std::vector<double>& move(const std::vector<double>& values, double beta) {
    for (std::size_t i = 0; i < values.size(); ++i) trial_[i] = values[i] + beta * direction_[i];
    return trial_;
  }

  LineStep update(std::vector<double>& values) {
    double size = 0;
    for (std::size_t i = 0; i < values.size(); ++i) size += std::abs(values[i] * direction_[i]);
    const double before = energy_(values);
    const LineStep step = step_on_line(
        [&](double beta) { return energy_(move(values, beta)) - before; }, size, options_);
    values = move(values, step.beta);
    return step;
  }

  const VectorEnergy& energy_;
  const DescentOptions& options_;
  std::vector<std::uint32_t> axes_;
  Random random_;
  std::vector<double> direction_;
  std::vector<double> trial_;
};

}  // namespace

Descent minimise(const GridEnergy& energy, std::vector<double> start,
                 const DescentOptions& options) {
  require_valid(options);
  require_valid(energy, start);
  const GridSweeper sweeper(energy, options);
  return descend(std::move(start), options, [&](auto& values) { return sweeper.sweep(values); });
}

Descent minimise(const VectorEnergy& energy, std::vector<double> start,
                 const DescentOptions& options) {
  require_valid(options);
  require_valid(energy, start);
  VectorSweeper sweeper(energy, static_cast<int>(start.size()), options);
  return descend(std::move(start), options, [&](auto& values) { return sweeper.sweep(values); });
}

}  // namespace elastica
