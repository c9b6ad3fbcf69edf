#include "restoration/noise/scale.hpp"

#include <algorithm>
#include <cmath>

#include "restoration/channels.hpp"
#include "restoration/noise/evidence.hpp"

namespace elastica {

std::vector<Slice> block_means_of(std::span<const Slice> slices, int factor) {
  std::vector<Slice> small;
  for (const Slice& slice : slices) {
    const int rows = slice.channels[0].rows();
    const int cols = slice.channels[0].cols();
    const int small_rows = (rows + factor - 1) / factor;
    const int small_cols = (cols + factor - 1) / factor;
    // A block that juts out repeats the edge.
    const auto for_each_pixel = [&](const auto& visit) {
      for (int r = 0; r < factor * small_rows; ++r) {
        for (int c = 0; c < factor * small_cols; ++c)
          visit(r / factor, c / factor, std::min(r, rows - 1), std::min(c, cols - 1));
      }
    };
    Slice& means = small.emplace_back();
    for (const Image& channel : slice.channels) {
      Image& mean = means.channels.emplace_back(small_rows, small_cols);
      const double share = 1.0 / (factor * factor);
      for_each_pixel([&](int y, int x, int r, int c) { mean(y, x) += share * channel(r, c); });
    }
    if (slice.ignored.empty()) continue;
    means.ignored = Mask(small_rows, small_cols);
    for_each_pixel([&](int y, int x, int r, int c) { means.ignored(y, x) |= slice.ignored(r, c); });
  }
  return small;
}

std::optional<int> scale_of_noise(std::span<const Slice> slices) {
  constexpr std::size_t fewest_patches = 200;  // With fewer, texture can pass for noise.
  // Of the contrast. Gravel, reduced enough, is noise too, but then no picture stands out from it.
  constexpr double most_noise = 0.11;
  // Of the high frequencies' variance to the low ones'. Texture in focus has ten times as much.
  constexpr double no_detail = 1.5e-3;
  const auto typical = slices.subspan(slices.size() / 2, 1);
  for (const int factor : {2, 3, 4, 6, 8}) {
    const std::vector<Slice> small = block_means_of(typical, factor);
    const Floor floor = evidence_floor(small);
    if (floor.patches < fewest_patches) break;
    if (!floor.is_plainly_noise()) continue;
    if (std::sqrt(mean_over_bands(floor.energies)) <= most_noise * contrast_of(small))
      return factor;
    const Floor fine = evidence_floor(typical);
    if (fine.high() < no_detail * fine.energies[1]) return factor;
    break;
  }
  return std::nullopt;
}

}  // namespace elastica
