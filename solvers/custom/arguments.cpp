#include "solvers/custom/arguments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string_view>

#include <elastica/error.hpp>

namespace elastica {
namespace {

constexpr double max_unknowns = 1 << 30;
constexpr int max_custom_threads = 1024;
constexpr int max_custom_radius = 32;

void require_argument(bool holds, std::string_view name, std::string_view rule, double value) {
  if (!holds) throw InputError(fmt::format("{} must be {}, not {}", name, rule, value));
}

void require_finite_values(std::span<const double> values) {
  const auto bad = std::ranges::find_if(values, [](double value) { return !std::isfinite(value); });
  if (bad == values.end()) return;
  throw InputError(fmt::format("values must be finite, but the one at index {} is {}",
                               bad - values.begin(), *bad));
}

}  // namespace

void require_valid(const DescentOptions& options) {
  require_argument(options.tau > 0 && std::isfinite(options.tau), "tau", "finite and above 0",
                   options.tau);
  require_argument(options.root_tolerance > 0 && options.root_tolerance < 1, "root_tolerance",
                   "between 0 and 1", options.root_tolerance);
  require_argument(options.order.blocks >= 1, "order.blocks", "at least 1", options.order.blocks);
  require_argument(options.threads >= 1 && options.threads <= max_custom_threads, "threads",
                   fmt::format("from 1 to {}", max_custom_threads), options.threads);
  require_argument(options.max_sweeps >= 0, "max_sweeps", "at least 0", options.max_sweeps);
  require_argument(options.tolerance >= 0, "tolerance", "at least 0", options.tolerance);
  require_argument(options.patience >= 1, "patience", "at least 1", options.patience);
}

void require_valid(const GridEnergy& energy, std::span<const double> values) {
  const auto [rows, cols, slices] = energy.shape;
  const std::string grid = fmt::format("{} rows, {} columns and {} slices", rows, cols, slices);
  if (std::min({rows, cols, slices}) < 1 || 1.0 * rows * cols * slices > max_unknowns) {
    throw InputError(fmt::format("a grid must have from 1 to 2^30 sites, but this has {}", grid));
  }
  if (values.size() != energy.shape.size()) {
    throw InputError(fmt::format("a grid of {} needs {} values, not {}", grid, energy.shape.size(),
                                 values.size()));
  }
  require_argument(energy.radius >= 0 && energy.radius <= max_custom_radius, "radius",
                   fmt::format("from 0 to {} (for more, use a VectorEnergy)", max_custom_radius),
                   energy.radius);
  if (!energy.difference) throw InputError("the energy has no `difference` function; set one");
  require_finite_values(values);
}

void require_valid(const VectorEnergy& energy, std::span<const double> values) {
  if (!energy) throw InputError("the energy is an empty function; set one");
  const auto count = static_cast<double>(values.size());
  require_argument(count >= 1 && count <= max_unknowns, "the number of values", "from 1 to 2^30",
                   count);
  require_finite_values(values);
  const double start = energy(values);
  require_argument(std::isfinite(start), "the energy at the start", "finite", start);
}

std::string describe(Site site, GridShape shape) {
  const std::string in_plane = fmt::format("row {}, column {}", site.row, site.col);
  return shape.slices > 1 ? fmt::format("{}, slice {}", in_plane, site.slice) : in_plane;
}

}  // namespace elastica
