#include "restoration/noise/evidence.hpp"

#include <algorithm>
#include <map>

#include "restoration/noise/floor.hpp"
#include "restoration/noise/neighbourhoods.hpp"

namespace elastica {
namespace {

template <class Predicate>
std::vector<Patch> without(std::vector<Patch> patches, const Predicate& is_dropped) {
  std::erase_if(patches, is_dropped);
  return patches;
}

template <class Predicate>
void drop(std::vector<std::vector<Patch>>& channels, const Predicate& is_dropped) {
  for (std::vector<Patch>& patches : channels) std::erase_if(patches, is_dropped);
}

/// Pixels with no data were filled smoothly, so the patches with the fewest of them are kept.
void drop_incomplete(std::vector<std::vector<Patch>>& channels) {
  constexpr double least_kept = 0.25;
  std::vector<double> shares;
  for (const Patch& patch : channels[0]) {
    if (!patch.has_padding) shares.push_back(patch.ignored);
  }
  if (shares.empty()) return;
  const double most = quantile(shares, least_kept);
  drop(channels, [&](const Patch& patch) { return patch.ignored > most; });
}

/// A clean ramp beside a noisy picture is like a clean sky above foliage. They differ in whether
/// the rest looks like noise.
void drop_clean_parts(std::vector<std::vector<Patch>>& channels) {
  constexpr std::size_t fewest_patches = 30;  // With fewer, texture can pass for noise by chance.
  constexpr double least_gap = 4;  // The places that JPEG has flattened are nearer to the rest.
  const std::vector<Patch>& all = channels[0];
  if (std::ranges::none_of(all, &Patch::has_clean_part)) return;
  const std::vector<Patch> rest = without(all, [](const Patch& p) { return p.has_clean_part; });
  const Floor floor = floor_of(rest);
  if (rest.size() >= fewest_patches && floor.is_likely_noise() &&
      floor.high() > least_gap * floor_of(all).high())
    return drop(channels, [](const Patch& patch) { return patch.has_clean_part; });

  // Padding has a short border with the picture. Paper touches a drawing everywhere.
  const auto touching = static_cast<std::size_t>(std::ranges::count_if(all, &Patch::has_padding));
  const bool is_drawing = 2 * touching > all.size();
  drop(channels, [&](const Patch& patch) { return is_drawing || patch.has_padding; });
}

/// Clipped noise is the poorer evidence, but on white paper there is no other.
void drop_clipped(std::vector<std::vector<Patch>>& channels) {
  constexpr double least_left = 0.1;
  const auto is_clipped = [](const Patch& patch) { return patch.clipped > slightly_clipped; };
  const std::vector<Patch>& all = channels[0];
  if (std::ranges::none_of(all, is_clipped)) return;
  const std::vector<Patch> rest = without(all, is_clipped);
  if (static_cast<double>(rest.size()) < least_left * static_cast<double>(all.size())) return;
  if (floor_of(rest).is_plainly_noise() || !floor_of(all).is_plainly_noise())
    drop(channels, is_clipped);
}

/// The flattest patches of a stack would all come from its cleanest slice.
void drop_quiet_slices(std::vector<std::vector<Patch>>& channels) {
  constexpr double least_of_typical = 0.6;  // Slices with equal noise differ by less.
  std::map<std::size_t, std::vector<Patch>> slices;
  for (const Patch& patch : channels[0]) {
    if (!patch.has_padding) slices[patch.slice].push_back(patch);
  }
  if (slices.size() < 2) return;
  std::map<std::size_t, double> levels;
  std::vector<double> positive;
  for (const auto& [slice, patches] : slices) {
    levels[slice] = mean_over_bands(floor_of(patches).energies, 2);
    if (levels[slice] > 0) positive.push_back(levels[slice]);
  }
  if (positive.empty()) return;
  const double least = least_of_typical * quantile(positive, 0.5);
  drop(channels, [&](const Patch& patch) { return levels[patch.slice] < least; });
}

}  // namespace

void keep_evidence(std::vector<std::vector<Patch>>& channels) {
  drop_incomplete(channels);
  drop_quiet_slices(channels);
  drop_clean_parts(channels);
  drop_clipped(channels);
}

Floor evidence_floor(std::span<const Slice> slices) {
  auto patches = sample_patches(slices, Clipping(slices, value_range(slices)));
  keep_evidence(patches);
  return floor_of(patches[0]);
}

}  // namespace elastica
