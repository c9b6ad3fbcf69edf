#include "restoration/noise/clean_parts.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <map>
#include <utility>

namespace elastica {
namespace {

/// A bit for each 2×2 pixels of a patch, row by row.
using Cells = std::array<std::uint32_t, 16>;

/// The corner of 3×3 cells that are all set, which is 4×4 pixels.
std::optional<std::pair<int, int>> full_square(const Cells& cells) {
  for (int r = 0; r + 2 < std::ssize(cells); ++r) {
    const std::uint32_t tall = cells[r] & cells[r + 1] & cells[r + 2];
    const std::uint32_t wide = tall & (tall >> 1U) & (tall >> 2U);
    if (wide != 0) return std::pair(r, std::countr_zero(wide));
  }
  return std::nullopt;
}

}  // namespace

CleanParts::CleanParts(std::span<const Slice> slices, ValueRange range) : range_(range) {
  constexpr double wanted_samples = 4000;
  constexpr double float_rounding = 1e-6;  // Of the range.
  const auto step = static_cast<std::size_t>(pixels_that_count(slices) / wanted_samples) | 1;
  double count = 0;
  double blank = 0;
  for (const Slice& slice : slices) {
    const Image& plane = slice.channels[slice.channels.size() / 2];
    for (std::size_t i = 0; i + 3 < plane.size(); i += step, ++count) {
      const auto [low, high] = std::minmax({plane[i], plane[i + 1], plane[i + 2], plane[i + 3]});
      blank += low == high ? 1 : 0;
    }
  }
  rounding_ = step_of(slices) + float_rounding * range.width();
  if (count > 0) share_not_blank_ = 1 - blank / count;
}

void CleanParts::look_in(std::span<const Image> parts, Patch& patch) const {
  // The mixed difference is zero on ramps, and along level or upright edges.
  Cells clean{};
  const Image& middle = parts[parts.size() / 2];
  for (int r = 0; r + 1 < middle.rows(); ++r) {
    const double* here = middle.row(r);
    const double* below = middle.row(r + 1);
    for (int c = 0; c + 1 < middle.cols(); ++c) {
      const double mixed = (here[c] - here[c + 1]) - (below[c] - below[c + 1]);
      clean[r] |= static_cast<std::uint32_t>(std::abs(mixed) <= rounding_) << c;
    }
  }
  patch.has_clean_part = full_square(clean).has_value();
  if (!patch.has_clean_part) return;

  Cells blank = clean;
  for (const Image& part : parts) {
    for (int r = 0; r + 1 < part.rows(); ++r) {
      for (int c = 0; c + 1 < part.cols() && blank[r] >> c != 0; ++c) {
        const double value = part(r, c);
        if (part(r, c + 1) != value || part(r + 1, c) != value || part(r + 1, c + 1) != value)
          blank[r] &= ~(1U << c);
      }
    }
  }
  if (const auto corner = full_square(blank))
    patch.blank_value = middle(corner->first, corner->second);
}

void CleanParts::mark_padding(std::vector<std::vector<Patch>>& channels) const {
  std::map<double, int> counts;
  for (const Patch& patch : channels[0]) {
    if (patch.blank_value) ++counts[*patch.blank_value];
  }
  if (counts.empty()) return;
  const double commonest =
      std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; })->first;
  for (std::vector<Patch>& patches : channels) {
    for (Patch& patch : patches) {
      const std::optional<double> value = patch.blank_value;
      patch.has_padding = value && (*value == commonest || range_.ends_at(*value));
    }
  }
}

}  // namespace elastica
