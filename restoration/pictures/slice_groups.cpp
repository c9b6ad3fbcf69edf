#include "restoration/pictures/slice_groups.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include <elastica/error.hpp>

#include "restoration/holes/smooth_fill.hpp"
#include "restoration/pictures/layers.hpp"

namespace elastica {
namespace {

/// The samples of one plane that take no part.
struct Withheld {
  Mask places;  ///< Empty if there are none.
  std::vector<double> values;
};

/// Puts values like their neighbours' in their place.
Withheld withhold(const Layer& layer, Image& plane) {
  Withheld withheld;
  for (std::size_t i = 0; i < plane.size(); ++i) {
    if (!is_hidden(*layer.picture, i) && !holds_no_data(*layer.picture, plane[i])) continue;
    if (withheld.places.empty()) withheld.places = Mask(plane.rows(), plane.cols());
    withheld.places[i] = 1;
    withheld.values.push_back(std::exchange(plane[i], 0));
  }
  if (!withheld.values.empty() && withheld.values.size() < plane.size()) {
    plane = smooth_fill(std::move(plane), withheld.places);
  }
  return withheld;
}

Withheld enlarged(const Withheld& withheld, int factor) {
  Image plane(withheld.places.rows(), withheld.places.cols());
  auto value = withheld.values.begin();
  for (std::size_t i = 0; i < plane.size(); ++i) plane[i] = withheld.places[i] ? *value++ : 0;
  plane = repeated(plane, factor);
  Withheld large{repeated(withheld.places, factor), {}};
  for (std::size_t i = 0; i < plane.size(); ++i) {
    if (large.places[i]) large.values.push_back(plane[i]);
  }
  return large;
}

void give_back(const Layer& layer, const Withheld& withheld, Image& plane) {
  if (withheld.values.empty() && !layer.picture->no_data) return;
  auto value = withheld.values.begin();
  for (std::size_t i = 0; i < plane.size(); ++i) {
    plane[i] = !withheld.places.empty() && withheld.places[i] ? *value++ : layer.unmarked(plane[i]);
  }
}

/// The pixels at which no plane has anything to say.
Mask withheld_in_all(std::span<const Withheld> planes) {
  Mask common = planes.front().places;
  for (const Withheld& plane : planes) {
    if (plane.places.empty()) return {};
    for (std::size_t i = 0; i < common.size(); ++i) common[i] &= plane.places[i];
  }
  return common;
}

struct GroupOutcome {
  std::optional<Restoration> choices;  ///< Empty if there was nothing to restore.
  std::size_t withheld = 0;
};

GroupOutcome restore_group(std::span<const Layer> layers, const RestoreSlices& restore,
                           const Progress& progress, int factor) {
  GroupOutcome outcome;
  std::vector<std::vector<Withheld>> withheld;
  std::vector<Slice> slices;
  std::vector<const Layer*> sources;
  for (const Layer& layer : layers) {
    std::vector<Withheld>& planes = withheld.emplace_back();
    std::size_t count = 0;
    for (Image& plane : layer.planes) {
      count += planes.emplace_back(withhold(layer, plane)).values.size();
    }
    outcome.withheld += count;
    if (count == layer.samples()) {
      for (Image& plane : layer.planes) plane = repeated(plane, factor);
      continue;
    }
    slices.push_back({layer.take(), withheld_in_all(planes)});
    sources.push_back(&layer);
  }

  if (!slices.empty()) {
    std::vector<Restoration> results = restore(std::move(slices), progress);
    double missing = 0;
    for (std::size_t k = 0; k < results.size(); ++k) {
      std::ranges::move(results[k].channels, sources[k]->planes.begin());
      results[k].channels.clear();
      missing += results[k].missing_fraction;
    }
    outcome.choices = std::move(results.front());
    outcome.choices->missing_fraction = missing / static_cast<double>(results.size());
  }
  for (std::size_t k = 0; k < layers.size(); ++k) {
    for (std::size_t c = 0; c < layers[k].planes.size(); ++c) {
      if (factor > 1) withheld[k][c] = enlarged(withheld[k][c], factor);
      give_back(layers[k], withheld[k][c], layers[k].planes[c]);
    }
  }
  return outcome;
}

}  // namespace

StackRestoration restore_in_groups(std::span<Picture> stack, const RestoreOptions& options,
                                   const RestoreSlices& restore, int factor) {
  const std::vector<Layer> layers = layers_of(stack);
  // Each group is keyed by the first slice of its kind, so the first slice's colours come first.
  std::map<std::tuple<std::size_t, Depth>, std::size_t> first_of_kind;
  std::map<std::tuple<int, std::size_t>, std::vector<Layer>> groups;
  for (const Layer& layer : layers) {
    const Picture& picture = *layer.picture;
    const auto kind =
        first_of_kind.try_emplace({picture.channels.size(), picture.depth}, layer.slice);
    groups[{layer.band, kind.first->second}].push_back(layer);
  }

  SharedProgress progress(layers);
  std::optional<Restoration> choices;
  double withheld = 0;
  for (const auto& [key, group] : groups) {
    std::size_t samples = 0;
    for (const Layer& layer : group) samples += layer.samples();
    GroupOutcome outcome =
        restore_group(group, restore, progress.next(options, samples).progress, factor);
    if (!choices) choices = std::move(outcome.choices);
    withheld += static_cast<double>(outcome.withheld);
  }
  // An empty tile of a map is no mistake. A picture of nothing but NaN, unannounced, is one.
  if (!choices && !stack.front().no_data && stack.front().alpha.empty()) {
    throw InputError("every value is NaN, so there is nothing to restore");
  }
  return {std::move(choices).value_or(Restoration{}), withheld / progress.total()};
}

}  // namespace elastica
