// Finds the mistakes that a GridEnergy can have.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include <elastica/custom_energy.hpp>
#include <elastica/error.hpp>

#include "imaging/random.hpp"
#include "solvers/custom/arguments.hpp"

namespace elastica {
namespace {

class BeyondRadius : public InputError {
 public:
  BeyondRadius(const std::string& read, int distance, int radius)
      : InputError(fmt::format("{}, but its radius is {}; declare a radius of at least {}", read,
                               radius, distance)),
        read_(read),
        distance_(distance) {}

  const char* read() const { return read_.what(); }
  int distance() const { return distance_; }

 private:
  std::runtime_error read_;  // A string that copies without throwing, as an exception must.
  int distance_;
};

// An energy may branch on the step, so both signs and many sizes are tried.
constexpr std::array probe_steps{1e-3, -1e-3, 0.1, -0.1, 1.0, -1.0, 100.0, -100.0};

/// The corners, where most mistakes are, and a seeded sample of other sites.
std::vector<Site> probe_sites(GridShape shape) {
  constexpr int corners = 8;
  constexpr int samples = 56;
  std::vector<Site> sites;
  sites.reserve(corners + samples);
  for (int corner = 0; corner < corners; ++corner) {
    sites.push_back({corner % 2 * (shape.rows - 1), corner / 2 % 2 * (shape.cols - 1),
                     corner / 4 * (shape.slices - 1)});
  }
  Random random(1);
  for (int i = 0; i < samples; ++i) sites.push_back(site_at(random.below(shape.size()), shape));
  return sites;
}

}  // namespace

void Neighbourhood::refuse(int down, int right, int deeper) const {
  const std::string read = fmt::format("at {} the energy reads the offset ({}, {}, {})",
                                       describe(site_, shape_), down, right, deeper);
  throw BeyondRadius(read, std::max({std::abs(down), std::abs(right), std::abs(deeper)}), radius_);
}

std::optional<std::string> check_radius(const GridEnergy& energy, std::span<const double> values) {
  require_valid(energy, values);
  std::optional<std::string> fault;
  int radius = energy.radius;
  for (std::size_t i = 0; i < values.size();) {
    try {
      const Neighbourhood u(values, energy.shape, site_at(i, energy.shape), radius);
      for (const double step : probe_steps) energy.difference(u, step);
      ++i;
    } catch (const BeyondRadius& beyond) {
      radius = beyond.distance();  // The site is tried again, as it may read further still.
      fault = BeyondRadius(beyond.read(), radius, energy.radius).what();
    }
  }
  return fault;
}

std::optional<std::string> check_difference(const GridEnergy& energy, const VectorEnergy& whole,
                                            std::span<const double> values) {
  require_valid(energy, values);
  require_valid(whole, values);
  const double before = whole(values);
  std::vector<double> moved(values.begin(), values.end());
  for (const Site site : probe_sites(energy.shape)) {
    const Neighbourhood u(values, energy.shape, site, energy.radius);
    for (const double step : probe_steps) {
      moved[u.index()] = values[u.index()] + step;
      const double after = whole(moved);
      const double expected = after - before;
      const double given = energy.difference(u, step);
      const double slack = 1e-11 * (std::abs(before) + std::abs(after));
      const bool agree =
          std::isfinite(after) ? std::abs(given - expected) <= slack : !std::isfinite(given);
      if (!agree) {
        return fmt::format(
            "at {} a step of {} changes the whole energy by {}, but the difference is {}; it must "
            "hold every term that depends on that site, once",
            describe(site, energy.shape), step, expected, given);
      }
    }
    moved[u.index()] = values[u.index()];
  }
  return std::nullopt;
}

}  // namespace elastica
