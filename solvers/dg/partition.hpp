#pragma once

#include <vector>

namespace elastica {

/// The columns begin..end-1.
struct ColumnRange {
  int begin;
  int end;
};

/// The strips of the block ordering, left to right. The `radius` columns between two strips are a
/// separator. There are fewer than `blocks` where strips would be narrower than the separators.
std::vector<ColumnRange> block_strips(int cols, int blocks, int radius);

/// Pixels with equal row + lag·col lie on one front and cannot see each other. Each pixel within
/// the radius that is earlier in natural order lies on an earlier front.
constexpr int front_lag(int radius) { return radius + 1; }

/// Fronts whose numbers differ by a multiple of this are independent too: they are a colour class.
/// TV-ε needs only 3, as its stencil lacks the two corners that are 3 fronts away.
constexpr int colour_count(int radius) { return radius == 1 ? 3 : (radius + 1) * (radius + 1); }

}  // namespace elastica
