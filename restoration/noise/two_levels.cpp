#include "restoration/noise/two_levels.hpp"

#include <algorithm>
#include <array>
#include <vector>

namespace elastica {
namespace {

/// Of the pairs of neighbours that lie in a ring of one value, how many have 0, 1 and 2 of the
/// other. The ring is two pixels thick, since the dots of print are that near to other ink.
using PairCounts = std::array<double, 3>;

bool lies_in_ring(const Image& channel, int r, int c) {
  const double ring = channel(r, c - 1);
  for (int y = r - 2; y <= r + 2; ++y) {
    for (int x = c - 2; x <= c + 3; ++x) {
      if (channel(y, x) != ring && (y != r || x < c || x > c + 1)) return false;
    }
  }
  return true;
}

void count_pairs(const Image& channel, const Mask& ignored, PairCounts& counts) {
  constexpr double wanted = 500'000;
  const int step = static_cast<int>(static_cast<double>(channel.size()) / wanted) | 1;
  for (int r = 2; r + 2 < channel.rows(); r += step) {
    const double* here = channel.row(r);
    for (int c = 2; c + 3 < channel.cols(); ++c) {
      if (!lies_in_ring(channel, r, c) || (!ignored.empty() && ignored(r, c))) continue;
      ++counts[(here[c] == here[c - 1] ? 0 : 1) + (here[c + 1] == here[c - 1] ? 0 : 1)];
    }
  }
}

}  // namespace

bool has_two_levels(std::span<const Slice> slices) {
  std::vector<double> levels;
  for (const Slice& slice : slices) {
    for (const Image& channel : slice.channels) {
      for (std::size_t i = 0; i < channel.size(); ++i) {
        if (!slice.ignored.empty() && slice.ignored[i]) continue;
        if (std::ranges::find(levels, channel[i]) == levels.end()) levels.push_back(channel[i]);
        if (levels.size() > 2) return false;
      }
    }
  }
  return levels.size() == 2;
}

double flip_rate(std::span<const Slice> slices) {
  PairCounts counts{};
  for (const Slice& slice : slices) {
    for (const Image& channel : slice.channels) count_pairs(channel, slice.ignored, counts);
  }
  const double pairs = counts[0] + counts[1] + counts[2];
  if (pairs == 0) return 0;
  const double rate = (counts[1] / 2 + counts[2]) / pairs;
  const double both_by_chance = pairs * rate * rate;
  constexpr double fewest_pairs =
      7;  // Noise then falls short of a quarter once in a hundred times.
  const bool dithered = both_by_chance > fewest_pairs && counts[2] < both_by_chance / 4;
  return dithered ? 0 : rate;
}

}  // namespace elastica
