#include "restoration/noise/brightness.hpp"

#include <algorithm>
#include <cmath>

namespace elastica {
namespace {

/// Of low frequencies over high ones. Brighter noise leaves it alone; texture raises it.
double tilt_of(const Floor& floor) { return mean_over_bands(floor.energies, 1, 2) / floor.high(); }

/// Near 1 for a floor of noise alone, given the tilt and spikiness of such a floor.
double purity(const Floor& floor, double noise_tilt, double noise_spikiness) {
  const double excess = std::max(tilt_of(floor) / noise_tilt - 1, 0.0) / 1.5 +
                        std::max(floor.spikiness - noise_spikiness, 0.0) / 0.05;
  return std::pow(1 + excess * excess, -2);
}

}  // namespace

std::vector<Floor> floors_by_brightness(std::vector<Patch> patches, const Bands& shape) {
  const std::size_t count = patches.size();
  const std::size_t groups = std::min<std::size_t>(count / 100, 10);
  std::ranges::stable_sort(patches, {}, &Patch::brightness);
  std::vector<Floor> floors;
  for (std::size_t k = 0; k < groups; ++k) {
    const std::size_t begin = k * count / groups;
    const Floor floor =
        floor_of(std::span(patches).subspan(begin, (k + 1) * count / groups - begin), shape);
    const bool brighter = floors.empty() || floor.brightness > floors.back().brightness;
    if (brighter && floor.high() > 0) floors.push_back(floor);
  }
  return floors;
}

BrightnessCurve PhotonLine::curve(ValueRange range, double typical) const {
  // Where no light falls there is no noise, but nobody knows just where that is.
  const double darkest = dark + 0.02 * (typical - dark);
  const double brightest = std::max(range.high, typical);
  return BrightnessCurve(
      {{darkest, gain * (darkest - dark)}, {brightest, gain * (brightest - dark)}});
}

// Least squares on relative errors.
std::optional<PhotonLine> fit_photon_line(std::span<const Floor> floors, bool assumed) {
  if (floors.size() < 3) return std::nullopt;
  const auto mean = [&](const auto& of) {
    double sum = 0;
    double total = 0;
    for (const Floor& floor : floors) {
      const double relative = floors[0].high() / floor.high();
      const double weight = purity(floor, 1, 0.02) * relative * relative;
      sum += weight * of(floor);
      total += weight;
    }
    return sum / total;
  };
  const double middle = mean([](const Floor& floor) { return floor.brightness; });
  const double variance = mean([](const Floor& floor) { return floor.high(); });
  const double spread =
      mean([&](const Floor& floor) { return std::pow(floor.brightness - middle, 2); });
  const double gain =
      mean([&](const Floor& floor) { return (floor.brightness - middle) * floor.high(); }) / spread;
  if (!(gain > 0)) return std::nullopt;
  const PhotonLine line{
      gain, std::min(middle - variance / gain, floors[0].brightness - floors[0].high() / gain / 2)};

  const double misfit = std::sqrt(mean([&](const Floor& floor) {
                          return std::pow(floor.high() - gain * (floor.brightness - line.dark), 2);
                        })) /
                        variance;
  const double rise = gain * std::sqrt(spread) / variance;
  // Texture that comes with brightness tilts the spectrum as it raises it.
  const double tilting =
      mean([&](const Floor& floor) { return (floor.brightness - middle) * tilt_of(floor); }) /
      std::sqrt(spread);
  const bool convincing = rise > 0.09 + 0.3 * std::max(tilting, 0.0) && misfit < 0.5 * rise;
  return assumed || convincing ? std::optional(line) : std::nullopt;
}

BrightnessCurve fit_curve(std::span<const Floor> floors, const Floor& whole) {
  if (floors.size() < 3 || whole.high() == 0) return {};
  std::vector<double> logarithms;
  std::vector<double> purities;
  constexpr double plainly_lower = -0.3;  // Such a floor holds little texture, whatever its shape.
  const double most = whole.is_white() ? 12 : 3;
  for (const Floor& floor : floors) {
    // Texture only adds, so the frequencies that have risen least tell the most.
    const double middle =
        mean_over_bands(floor.energies, 2, 3) / mean_over_bands(whole.energies, 2, 3);
    const double high = floor.high() / whole.high();
    logarithms.push_back(
        std::log(std::clamp(whole.is_white() ? high : std::min(high, middle), 0.1, most)));
    purities.push_back(logarithms.back() < plainly_lower
                           ? 1
                           : purity(floor, tilt_of(whole), whole.spikiness + 0.02));
  }
  // A mean over the floors within about `reach` of floor k, which leans to `otherwise`.
  const auto mean_near = [&](std::size_t k, double reach, double otherwise) {
    double total = 0.3;
    double sum = total * otherwise;
    for (std::size_t i = 0; i < floors.size(); ++i) {
      const double distance = (static_cast<double>(i) - static_cast<double>(k)) / reach;
      const double weight = purities[i] * std::exp(-distance * distance / 2);
      sum += weight * logarithms[i];
      total += weight;
    }
    return sum / total;
  };
  const double overall = mean_near(0, INFINITY, 0);
  std::vector<BrightnessCurve::Knot> knots;
  bool varies = false;
  for (std::size_t k = 0; k < floors.size(); ++k) {
    const double logarithm = mean_near(k, 1, overall);
    knots.push_back({floors[k].brightness, std::exp(logarithm)});
    varies = varies || std::abs(logarithm) > (whole.is_white() ? 0.55 : 0.3);
  }
  return varies ? BrightnessCurve(std::move(knots)) : BrightnessCurve();
}

}  // namespace elastica
