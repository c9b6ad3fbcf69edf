#include "restoration/holes/patches.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "restoration/holes/morphology.hpp"

namespace elastica {
namespace {

/// Patches are planned on square cells of this side, so that planning costs little.
constexpr int cell_side = 4;
/// In pixels. The planes of a window of this side stay in the cache.
constexpr int cached_side = 256;
/// A core this many radii long is cut, since the overlap of the parts is then a small share.
constexpr int longest_in_radii = 16;
/// Setting up a patch takes about as long as filling this many pixels.
constexpr std::size_t setup_cost = 400;

/// For each cell, a bound on the distance in pixels from its holes to known pixels, or 0 if it has
/// no holes.
Grid<float> cell_depths(std::span<const Mask> masks) {
  const Shape shape = masks[0].shape();
  Mask touched((shape.rows + cell_side - 1) / cell_side, (shape.cols + cell_side - 1) / cell_side);
  Mask covered = touched;
  std::vector<std::uint8_t> some(touched.cols() * cell_side);
  std::vector<std::uint8_t> all(some.size());
  for (const Mask& mask : masks) {
    for (int r = 0; r < touched.rows(); ++r) {
      std::ranges::fill(some, 0);
      std::ranges::fill(all, 1);
      for (int y = r * cell_side; y < std::min((r + 1) * cell_side, shape.rows); ++y) {
        std::transform(mask.row(y), mask.row(y) + shape.cols, some.begin(), some.begin(),
                       [](std::uint8_t a, std::uint8_t b) { return a | b; });
        std::transform(mask.row(y), mask.row(y) + shape.cols, all.begin(), all.begin(),
                       [](std::uint8_t a, std::uint8_t b) { return std::min(a, b); });
      }
      for (int c = 0; c < touched.cols(); ++c) {
        std::uint8_t any = 0;
        std::uint8_t every = 1;
        for (int x = c * cell_side; x < (c + 1) * cell_side; ++x) {
          any |= some[x];
          every &= all[x];
        }
        touched(r, c) |= any;
        covered(r, c) |= every;
      }
    }
  }
  Grid<float> depth = depths(covered);
  for (std::size_t i = 0; i < depth.size(); ++i) {
    depth[i] = touched[i] ? cell_side * (depth[i] + 0.5F) : 0;
  }
  return depth;
}

/// Halves the picture again and again, and keeps the cuts that save work. Regions are in cells.
class PatchPlanner {
 public:
  explicit PatchPlanner(std::span<const Mask> masks)
      : picture_(masks[0].shape()), depth_(cell_depths(masks)) {}

  std::vector<HolePatch> patches() && {
    plan({0, 0, depth_.rows(), depth_.cols()}, 0);
    return std::move(patches_);
  }

 private:
  struct Holes {
    Region bounds;
    float radius = 0;
    std::size_t cells = 0;
  };

  Holes holes_in(const Region& region) const {
    Holes holes;
    for (int r = region.top; r < region.bottom(); ++r) {
      int first = -1;
      int last = -1;
      for (int c = region.left; c < region.right(); ++c) {
        if (depth_(r, c) == 0) continue;
        if (first < 0) first = c;
        last = c;
        holes.radius = std::max(holes.radius, depth_(r, c));
        ++holes.cells;
      }
      if (first < 0) continue;
      holes.bounds.include(r, first);
      holes.bounds.include(r, last);
    }
    return holes;
  }

  Region in_pixels(const Region& cells) const {
    return Region{cell_side * cells.top, cell_side * cells.left, cell_side * cells.rows,
                  cell_side * cells.cols}
        .widened(0, picture_);
  }

  /// Cuts the longer side, in its middle half, where the holes are thinnest. Also gives the depth
  /// of the deepest hole that is cut.
  std::pair<std::array<Region, 2>, float> halves_of(const Region& region) const {
    const bool by_rows = region.rows >= region.cols;
    const int length = by_rows ? region.rows : region.cols;
    std::pair<float, int> best{INFINITY, 0};
    int cut = 0;
    for (int i = std::max(length / 4, 1); i <= length - std::max(length / 4, 1); ++i) {
      const Region line = by_rows ? Region{region.top + i, region.left, 1, region.cols}
                                  : Region{region.top, region.left + i, region.rows, 1};
      const std::pair here{holes_in(line).radius, std::abs(2 * i - length)};
      if (here < best) cut = i;
      best = std::min(best, here);
    }
    Region first = region;
    Region second = region;
    (by_rows ? first.rows : first.cols) = cut;
    (by_rows ? second.rows : second.cols) -= cut;
    (by_rows ? second.top : second.left) += cut;
    return {{first, second}, best.first};
  }

  /// Adds patches for the region, and returns their cost. `cut_depth` is that of the deepest hole
  /// which an earlier cut went through: the far side of such a hole must be in view too.
  // NOLINTNEXTLINE(misc-no-recursion): once for each halving.
  std::size_t plan(const Region& region, float cut_depth) {
    const Holes own = holes_in(region);
    if (own.cells == 0) return 0;
    Holes seen = own;
    // Growing by what is found follows a cut hole to its far side, and leaves other holes out.
    for (int reach = 0, wanted = cut_depth > cell_side ? 1 : 0; wanted > reach;) {
      reach = wanted;
      seen = holes_in(own.bounds.widened(reach, depth_.shape()));
      wanted = static_cast<int>(2 * std::min(seen.radius, cut_depth) / cell_side);
    }
    const HolePatch whole{in_pixels(own.bounds),
                          in_pixels(seen.bounds).widened(context_of(seen.radius), picture_)};
    const std::size_t cost = whole.window.area() + setup_cost;

    const int longest = std::max(whole.core.rows, whole.core.cols);
    const bool too_long =
        longest > std::max(cached_side, longest_in_radii * static_cast<int>(seen.radius));
    const bool mostly_known = 2 * own.cells < own.bounds.area();
    if (too_long || mostly_known) {
      const std::size_t before = patches_.size();
      const auto [halves, depth] = halves_of(own.bounds);
      std::size_t cost_apart = 0;
      for (const Region& half : halves) cost_apart += plan(half, std::max(cut_depth, depth));
      if (too_long || cost_apart < cost) return cost_apart;
      patches_.resize(before);
    }
    patches_.push_back(whole);
    return cost;
  }

  Shape picture_;
  Grid<float> depth_;
  std::vector<HolePatch> patches_;
};

}  // namespace

std::vector<HolePatch> patches_round_holes(std::span<const Mask> masks) {
  return PatchPlanner(masks).patches();
}

}  // namespace elastica
