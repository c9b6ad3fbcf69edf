#include "restoration/noise/floor.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace elastica {
namespace {

using Ranking = std::vector<std::pair<double, std::size_t>>;

/// The patches by their roughness in one half. Texture shows most at the lower frequencies.
Ranking ranked(std::span<const Patch> patches, int half, const Bands& shape) {
  Bands weights{};
  for (int b = 0; b <= first_high_band; ++b) {
    const double expected = std::min(shape[b], 1.5 * shape[2]);
    weights[b] = expected > 0 ? std::sqrt(band_sizes[b]) / expected : 0;
  }
  Ranking ranking;
  for (std::size_t i = 0; i < patches.size(); ++i) {
    // Shading lies in one half of the lowest band alone.
    double roughness = weights[0] * patches[i].energies()[0];
    for (int b = 1; b < band_count; ++b) roughness += weights[b] * patches[i].halves[half][b];
    ranking.emplace_back(roughness, i);
  }
  std::ranges::sort(ranking);
  return ranking;
}

Floor mean_of_ranks(std::span<const Patch> patches, int half, const Ranking& ranking,
                    std::size_t begin, std::size_t end) {
  Floor mean;
  const auto count = static_cast<double>(end - begin);
  for (std::size_t i = begin; i < end; ++i) {
    const Patch& patch = patches[ranking[i].second];
    for (int b = 0; b < band_count; ++b) mean.energies[b] += patch.halves[half][b] / count;
    mean.lumpiness += patch.lumpiness / count;
    mean.spikiness += patch.spikiness / count;
    mean.brightness += patch.brightness / count;
  }
  return mean;
}

}  // namespace

bool Floor::is_white() const {
  const double top = mean_over_bands(energies, 5, 6);
  // Only JPEG leaves correlated noise this shallow, and it leaves spikes.
  const bool shallow = energies[5] <= 1.4 * energies[6] && energies[4] <= 1.6 * top &&
                       energies[3] <= 2.5 * top && energies[2] <= 5 * top;
  if (shallow && spikiness < 0.07) return true;
  const double allowance = 1 + 0.6 * texture();
  return energies[4] <= 1.2 * allowance * top && energies[5] <= 1.2 * allowance * energies[6] &&
         energies[3] <= (1.4 + 3 * texture()) * top && energies[2] <= 10 * top;
}

double Floor::texture() const {
  if (energies[1] == 0 || energies[2] == 0) return 0;
  const double steepness = std::log(energies[1] / energies[2]);
  return std::clamp(0.5 * (steepness - 0.5) + 1.9 * lumpiness, 0.0, 1.0);
}

bool Floor::is_plainly_noise() const {
  // Twice what chance gives Gaussian noise on a few hundred patches.
  constexpr double most_texture = 0.25;
  constexpr double most_unevenness = 1.17;
  constexpr double most_spikiness = 0.18;
  return high() > 0 && texture() < most_texture && unevenness < most_unevenness &&
         spikiness < most_spikiness;
}

bool Floor::is_likely_noise() const {
  constexpr double most_texture = 0.3;
  constexpr double most_lumpiness = 0.1;
  constexpr double most_unevenness = 1.5;  // Of correlated noise, which texture resembles most.
  return high() > 0 && texture() < most_texture && lumpiness < most_lumpiness &&
         (is_white() || unevenness < most_unevenness);
}

bool Floor::may_be_blurred_noise() const {
  constexpr double least_texture = 0.2;
  constexpr double most_unevenness = 1.35;
  constexpr double most_lumpiness = 0.35;  // That of noise in square pixels of 4×4.
  return texture() > least_texture && unevenness < most_unevenness && lumpiness < most_lumpiness;
}

Floor floor_of(std::span<const Patch> patches, const Bands& shape) {
  const std::size_t count = patches.size();
  if (count == 0) return {};
  Floor floor{.patches = count};
  double flattest = 0;
  double next = 0;
  for (const int half : {0, 1}) {
    const Ranking ranking = ranked(patches, 1 - half, shape);
    const std::size_t fewest = std::max(count / 20, std::min<std::size_t>(count, 16));
    const std::pair as_flat(1.05 * ranking[fewest - 1].first, count);
    const auto flat = std::ranges::upper_bound(ranking, as_flat) - ranking.begin();
    const Floor part = mean_of_ranks(patches, half, ranking, 0, flat);
    for (int b = 0; b < band_count; ++b) floor.energies[b] += part.energies[b] / 2;
    floor.lumpiness += part.lumpiness / 2;
    floor.spikiness += part.spikiness / 2;
    floor.brightness += part.brightness / 2;
    if (4 * fewest > count) continue;
    flattest += mean_of_ranks(patches, half, ranking, 0, fewest).high();
    next += mean_of_ranks(patches, half, ranking, 2 * fewest, 4 * fewest).high();
  }
  if (flattest > 0) floor.unevenness = next / flattest;
  return floor;
}

Floor floor_of(std::span<const Patch> patches) {
  Bands even{};
  even.fill(1);
  return floor_of(patches, floor_of(patches, even).energies);
}

}  // namespace elastica
