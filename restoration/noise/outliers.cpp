// Suspects are counted by their size and by how busy their surroundings are. The calmest
// surroundings give the outliers' rate, and the others must agree with it.
#include "restoration/noise/outliers.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <span>
#include <vector>

#include "restoration/noise/chance.hpp"
#include "restoration/noise/neighbourhoods.hpp"

namespace elastica {
namespace {

constexpr int octaves = 4;                 // Of the deviation over the limit.
constexpr int sizes = 2 * octaves;         // Upwards, and downwards.
constexpr int surroundings_kinds = 5 * 4;  // From the calmest to the busiest.

/// How far a sample must be from its neighbours to be a suspect.
class Limit {
 public:
  explicit Limit(const std::vector<RankedSample>& samples)
      : scatters_(scatter_by_brightness(samples)) {
    std::vector<double> medians(samples.size());
    std::ranges::transform(samples, medians.begin(), &RankedSample::median);
    constexpr double extreme = 0.002;  // The share at each end that is not typical of the picture.
    contrast_ = quantile(medians, 1 - extreme) - quantile(medians, extreme);
    if (scatters_.empty()) scatters_.push_back({});
  }

  double contrast() const { return contrast_; }

  double at(double brightness) const {
    // Of the groups on either side, the one with more noise.
    const auto above = std::ranges::lower_bound(scatters_, brightness, {}, &Scatter::brightness);
    const double darker = above == scatters_.begin() ? 0 : (above - 1)->deviation;
    return for_noise(std::max(darker, above == scatters_.end() ? 0 : above->deviation));
  }

  double least() const {
    return for_noise(std::ranges::min(scatters_, {}, &Scatter::deviation).deviation);
  }

 private:
  double for_noise(double deviation) const {
    constexpr double deviations = 4.5;  // Gaussian noise goes further in 7 of a million samples.
    constexpr double visible = 0.1;     // Of the contrast. A picture's own specks are often less.
    return std::max(deviations * deviation, visible * contrast_);
  }

  std::vector<Scatter> scatters_;
  double contrast_;
};

/// It must not depend on the sample itself.
int surroundings_of(const Image& plane, const RankedSample& place, double limit) {
  const auto stands_out = [&](double value) {
    return std::abs(value - place.median()) > limit / 2;
  };
  const auto inner = static_cast<int>(std::ranges::count_if(place.others, stands_out));
  const auto outer =
      static_cast<int>(std::ranges::count_if(outer_ring(plane, place.row, place.col), stands_out));
  return 4 * std::min(inner, 4) + std::min((outer + 2) / 3, 3);
}

/// The share of a sample's deviation that its adjacent pixels have too. Optics spread a star over
/// them, but a hot pixel has none. Of the four, the greatest could be another outlier.
double halo_of(const Image& plane, const RankedSample& place) {
  const int r = place.row;
  const int c = place.col;
  std::array<double, 16> ring = outer_ring(plane, r, c);
  std::ranges::sort(ring);
  const double background = (ring[7] + ring[8]) / 2;
  if (place.centre == background) return 1;
  std::array<double, 4> shares{mirrored_at(plane, r - 1, c), mirrored_at(plane, r + 1, c),
                               mirrored_at(plane, r, c - 1), mirrored_at(plane, r, c + 1)};
  for (double& share : shares) share = (share - background) / (place.centre - background);
  std::ranges::sort(shares);
  return (shares[1] + shares[2]) / 2;
}

struct Suspect {
  std::size_t index;
  float halo;
  std::uint8_t size;
  std::uint8_t surroundings;
  bool is_wild;  ///< Far outside the range of the whole picture.
};

Suspect suspect_at(const Image& plane, const RankedSample& place, double limit, double contrast) {
  const double deviation = std::abs(place.deviation());
  int octave = 0;
  while (octave + 1 < octaves && deviation >= std::ldexp(limit, octave + 1)) ++octave;
  constexpr double wild = 3;  // Times the contrast.
  return {.index = static_cast<std::size_t>(place.row) * plane.cols() + place.col,
          .halo = static_cast<float>(std::clamp(halo_of(plane, place), -1.0, 1.0)),
          .size = static_cast<std::uint8_t>(octave + (place.deviation() < 0 ? octaves : 0)),
          .surroundings = static_cast<std::uint8_t>(surroundings_of(plane, place, limit)),
          .is_wild = contrast > 0 && deviation > wild * std::max(contrast, limit)};
}

/// The mean of each pixel's four neighbours, in one row.
void take_neighbours_means(const Image& plane, int r, std::vector<double>& means) {
  const double* above = plane.row(r > 0 ? r - 1 : 1);
  const double* below = plane.row(r + 1 < plane.rows() ? r + 1 : r - 1);
  const double* here = plane.row(r);
  const int last = plane.cols() - 1;
  double* mean = means.data();
#pragma omp simd
  for (int c = 1; c < last; ++c) mean[c] = (above[c] + below[c] + here[c - 1] + here[c + 1]) / 4;
  mean[0] = (above[0] + below[0] + 2 * here[1]) / 4;
  mean[last] = (above[last] + below[last] + 2 * here[last - 1]) / 4;
}

std::vector<Suspect> find_suspects(const Image& plane, const Mask& ignored, const Limit& limit) {
  // A glance at the mean of four neighbours spares nearly all samples a closer look.
  constexpr double glance = 0.8;
  const double least = glance * limit.least();
  std::vector<double> means(plane.cols());
  std::vector<int> columns(plane.cols());
  std::vector<Suspect> suspects;
  for (int r = 0; r < plane.rows(); ++r) {
    take_neighbours_means(plane, r, means);
    const double* here = plane.row(r);
    std::size_t count = 0;
    for (int c = 0; c < plane.cols(); ++c) {  // Without a branch, which noise would make slow.
      columns[count] = c;
      count += std::abs(here[c] - means[c]) > least ? 1 : 0;
    }
    for (const int c : std::span(columns).first(count)) {
      if (std::abs(here[c] - means[c]) <= glance * limit.at(means[c])) continue;
      if (!ignored.empty() && ignored(r, c)) continue;
      const RankedSample place(plane, r, c);
      const double far = limit.at(place.median());
      if (std::abs(place.deviation()) > far)
        suspects.push_back(suspect_at(plane, place, far, limit.contrast()));
    }
  }
  return suspects;
}

struct Box {
  int top;
  int bottom;
  int left;
  int right;

  bool holds(const RankedSample& place) const {
    return place.row >= top && place.row <= bottom && place.col >= left && place.col <= right;
  }
};

/// A clean frame has no outliers, and would lower their rate.
Box box_round(const std::vector<Suspect>& suspects, Shape shape) {
  constexpr std::size_t fewest = 30;  // Fewer do not mark out an area.
  if (suspects.size() < fewest) return {0, shape.rows, 0, shape.cols};
  const auto col_of = [&](const Suspect& suspect) {
    return static_cast<int>(suspect.index % shape.cols);
  };
  const auto [left, right] = std::ranges::minmax(suspects, {}, col_of);
  return {static_cast<int>(suspects.front().index / shape.cols),
          static_cast<int>(suspects.back().index / shape.cols), col_of(left), col_of(right)};
}

using BySurroundings = std::array<double, surroundings_kinds>;

/// Of the suspects of one size.
struct Tally {
  BySurroundings counts{};
  BySurroundings halos{};  ///< Sums.
};

/// The share of all pixels that outliers of this size hit. `pixels` counts the whole plane.
double rate_of(const Tally& tally, const BySurroundings& pixels, bool is_slight) {
  constexpr double calm_share = 0.1;
  constexpr double least_halo = 0.06;  // Of stars that are as sharp as a sensor can record them.
  // Noise whose tails are a little heavier than a Gaussian's has this many slight suspects.
  constexpr double rate_of_tails = 3e-4;
  constexpr double least_of_suspects = 0.5;
  constexpr double fewest_beside_print = 4;  // Fewer could be full stops.
  const double all = std::reduce(pixels.begin(), pixels.end());
  double calm = 0;
  double count = 0;
  double halos = 0;
  for (int kind = 0; kind < surroundings_kinds && calm < calm_share * all; ++kind) {
    calm += pixels[kind];
    count += tally.counts[kind];
    halos += tally.halos[kind];
  }
  if (calm == 0 || (tally.counts[0] == 0 && count < fewest_beside_print)) return 0;
  // Where the picture has many such features of its own, as print has, only lone ones count.
  const double suspects = std::reduce(tally.counts.begin(), tally.counts.end());
  if (count / calm * all < least_of_suspects * suspects) {
    calm = pixels[0];
    count = tally.counts[0];
    halos = tally.halos[0];
    if (calm == 0 || count < fewest_beside_print) return 0;
  }
  if (halos >= least_halo * count || (is_slight && count < rate_of_tails * calm + 2)) return 0;
  return count / calm;
}

std::array<double, sizes> rates_of(const std::array<Tally, sizes>& tallies,
                                   const BySurroundings& pixels) {
  std::array<double, sizes> rates{};
  for (int size = 0; size < sizes; ++size)
    rates[size] = rate_of(tallies[size], pixels, size % octaves == 0);
  // Slight ones alone are the tail of clipped noise, whose medians are too small.
  constexpr double least_larger = 0.1;
  for (const int slight : {0, octaves}) {
    if (rates[slight + 1] < least_larger * rates[slight]) rates[slight] = 0;
  }

  // A few dark dots among many dark strokes are the full stops of small print.
  constexpr double most_dots_of_print = 1e-3;
  constexpr double least_of_strokes = 0.25;
  double dots = 0;
  double strokes = 0;
  for (int size = octaves + 1; size < sizes; ++size) {
    dots += rates[size];
    strokes += std::reduce(tallies[size].counts.begin(), tallies[size].counts.end()) /
               std::reduce(pixels.begin(), pixels.end());
  }
  if (dots < std::min(most_dots_of_print, least_of_strokes * strokes))
    std::fill(rates.begin() + octaves, rates.end(), 0.0);
  return rates;
}

}  // namespace

Mask find_outliers(const Image& plane, const Mask& ignored) {
  constexpr int least_side = 5;  // Of the surroundings.
  constexpr double wanted_samples = 4000;
  if (std::min(plane.rows(), plane.cols()) < least_side) return {};
  const auto samples = sample_neighbourhoods(plane, ignored, wanted_samples);
  if (samples.empty()) return {};
  const Limit limit(samples);
  const std::vector<Suspect> suspects = find_suspects(plane, ignored, limit);
  if (suspects.empty()) return {};

  BySurroundings pixels{};
  const double per_sample = static_cast<double>(plane.size()) / static_cast<double>(samples.size());
  const Box box = box_round(suspects, plane.shape());
  for (const RankedSample& sample : samples) {
    if (box.holds(sample))
      pixels[surroundings_of(plane, sample, limit.at(sample.median()))] += per_sample;
  }
  std::array<Tally, sizes> tallies{};
  for (const Suspect& suspect : suspects) {
    ++tallies[suspect.size].counts[suspect.surroundings];
    tallies[suspect.size].halos[suspect.surroundings] += suspect.halo;
  }
  const std::array<double, sizes> rates = rates_of(tallies, pixels);

  // A halo speaks for a single star too, unless outliers are so dense that they often touch.
  constexpr double dense = 0.03;
  const bool are_dense = std::reduce(rates.begin(), rates.end()) > dense;
  Mask outliers;
  for (const Suspect& suspect : suspects) {
    // Noise alone gives the halo a deviation of about an eighth, at the limit.
    const double most_halo = 0.04 + std::ldexp(0.25, -(suspect.size % octaves));
    if (!are_dense && suspect.halo > most_halo) continue;
    const double alike = tallies[suspect.size].counts[suspect.surroundings];
    const double expected = rates[suspect.size] * std::max(pixels[suspect.surroundings], 1.0);
    if (!chance_explains(alike, expected) && !(suspect.is_wild && suspect.halo < 0.01)) continue;
    if (outliers.empty()) outliers = Mask(plane.rows(), plane.cols());
    outliers[suspect.index] = 1;
  }
  return outliers;
}

}  // namespace elastica
