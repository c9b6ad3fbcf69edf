#include "restoration/noise/noise_model.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace elastica {
namespace {

constexpr std::array<double, band_count - 1> band_limits{1.5, 2.5, 3.7, 5.15, 6.6, 7.9};
constexpr Bands band_middles{1.1, 2.1, 3.2, 4.6, 6.0, 7.2, 8.8};

}  // namespace

double deviation_of_sum(double sum, std::size_t channels) {
  return std::sqrt(channels == 3 ? sum : sum / static_cast<double>(channels));
}

int band_of(double frequency) {
  return static_cast<int>(std::ranges::upper_bound(band_limits, frequency) - band_limits.begin());
}

double mean_over_bands(const Bands& bands, int first, int last) {
  double sum = 0;
  double size = 0;
  for (int b = first; b <= last; ++b) {
    sum += band_sizes[b] * bands[b];
    size += band_sizes[b];
  }
  return sum / size;
}

double at_frequency(const Bands& bands, double frequency) {
  int b = 0;
  while (b + 2 < band_count && frequency > band_middles[b + 1]) ++b;
  const double share = (frequency - band_middles[b]) / (band_middles[b + 1] - band_middles[b]);
  return std::lerp(bands[b], bands[b + 1], std::clamp(share, 0.0, 1.0));
}

BrightnessCurve::BrightnessCurve(std::vector<Knot> knots) : knots_(std::move(knots)) {
  for (std::size_t k = 1; k < knots_.size(); ++k) {
    const Knot& from = knots_[k - 1];
    const Knot& to = knots_[k];
    integrals_.push_back(integrals_.back() + 2 * (to.brightness - from.brightness) /
                                                 (std::sqrt(from.factor) + std::sqrt(to.factor)));
  }
}

std::size_t BrightnessCurve::knot_before(double brightness) const {
  std::size_t k = 0;
  for (std::size_t i = 1; i < knots_.size(); ++i) k += knots_[i].brightness <= brightness ? 1 : 0;
  return k;
}

double BrightnessCurve::slope_after(std::size_t k, double distance) const {
  if (distance < 0 || k + 1 == knots_.size()) return 0;
  return (knots_[k + 1].factor - knots_[k].factor) /
         (knots_[k + 1].brightness - knots_[k].brightness);
}

double BrightnessCurve::operator()(double brightness) const {
  const std::size_t k = knot_before(brightness);
  const double distance = brightness - knots_[k].brightness;
  return knots_[k].factor + slope_after(k, distance) * distance;
}

BrightnessCurve BrightnessCurve::times(double scale) const {
  std::vector<Knot> knots = knots_;
  for (Knot& knot : knots) knot.factor *= scale;
  return BrightnessCurve(std::move(knots));
}

BrightnessCurve BrightnessCurve::softened(double variance) const {
  const double slope = slope_after(0, 0);
  std::vector<Knot> knots = knots_;
  for (Knot& knot : knots) knot.factor += std::min(0.375 * slope * slope * variance, 4.0);
  return BrightnessCurve(std::move(knots));
}

double BrightnessCurve::stabilised(double brightness) const {
  const std::size_t k = knot_before(brightness);
  const double distance = brightness - knots_[k].brightness;
  const double factor = knots_[k].factor + slope_after(k, distance) * distance;
  return integrals_[k] + 2 * distance / (std::sqrt(knots_[k].factor) + std::sqrt(factor));
}

double BrightnessCurve::unstabilised(double value) const {
  std::size_t k = 0;
  for (std::size_t i = 1; i < knots_.size(); ++i) k += integrals_[i] <= value ? 1 : 0;
  const double rest = value - integrals_[k];
  return knots_[k].brightness +
         rest * (std::sqrt(knots_[k].factor) + slope_after(k, rest) * rest / 4);
}

double ChannelNoise::white_equivalent() const { return std::sqrt(mean_over_bands(spectrum, 0, 3)); }

double ChannelNoise::blankness() const {
  if (variance() == 0 || !curve.is_level()) return 0;
  return std::clamp((0.32 - detail / white_equivalent()) / 0.14, 0.0, 1.0);
}

Role NoiseModel::role_of(std::size_t channel) const {
  if (channels.size() != 3) return Role::grey;
  if (channel > 0) return Role::colour;
  return channels[1].variance() + channels[2].variance() > 0 ? Role::brightness : Role::grey;
}

double NoiseModel::deviation_at(double brightness) const {
  double sum = 0;
  for (const ChannelNoise& noise : channels) sum += noise.variance() * noise.curve(brightness);
  return deviation_of_sum(sum, channels.size());
}

void NoiseModel::limit_deviation(double most) {
  if (deviation() <= most) return;
  const double factor = std::pow(most / deviation(), 2);
  for (ChannelNoise& noise : channels) {
    for (double& band : noise.spectrum) band *= factor;
  }
}

double NoiseModel::deviation() const {
  double sum = 0;
  for (const ChannelNoise& noise : channels) sum += noise.variance();
  return deviation_of_sum(sum, channels.size());
}

}  // namespace elastica
