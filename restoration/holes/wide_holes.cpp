#include "restoration/holes/wide_holes.hpp"

#include <algorithm>
#include <vector>

#include "restoration/finishing/contours.hpp"
#include "restoration/finishing/structure_tensor.hpp"
#include "restoration/holes/morphology.hpp"
#include "restoration/holes/patches.hpp"

namespace elastica {
namespace {

/// With less of its rim known, a hole is one of a crowd, and its rim shows mostly guesses.
constexpr double least_known_rim = 0.4;

struct Pixel {
  int r;
  int c;
};

/// The missing pixels in or beside a missing 3×3 square.
Mask wide_part(const Mask& missing) {
  Mask wide = dilated(inverted(dilated(inverted(missing), 1)), 2);
  for (std::size_t i = 0; i < wide.size(); ++i) wide[i] &= static_cast<int>(missing[i] != 0);
  return wide;
}

/// The marked pixels that are connected to `seed`. Their marks are cleared.
std::vector<Pixel> take_connected(Mask& marked, Pixel seed) {
  std::vector<Pixel> pixels = {seed};
  marked(seed.r, seed.c) = 0;
  for (std::size_t next = 0; next < pixels.size(); ++next) {
    const Region round = Region{pixels[next].r, pixels[next].c, 1, 1}.widened(1, marked.shape());
    for (int r = round.top; r < round.bottom(); ++r) {
      for (int c = round.left; c < round.right(); ++c) {
        if (marked(r, c)) pixels.push_back({r, c});
        marked(r, c) = 0;
      }
    }
  }
  return pixels;
}

/// Whether enough of the nearest pixels at which a gradient could be read do have one.
bool has_known_rim(const WideHole& hole, const Mask& missing) {
  const Mask inner = dilated(hole.pixels, gradient_reach);
  const Mask outer = dilated(inner, 1);
  double rim = 0;
  double known = 0;
  for (std::size_t i = 0; i < inner.size(); ++i) {
    if (inner[i] || !outer[i]) continue;
    ++rim;
    known += missing[i] || hole.unreadable[i] ? 0 : 1;
  }
  return known > least_known_rim * rim;
}

}  // namespace

void complete_wide_holes(std::span<Image> channels, const Mask& missing, const Region& core,
                         const std::function<void(double)>& progress) {
  Mask waiting = wide_part(missing);
  const auto total = static_cast<double>(std::ranges::count(waiting.values(), 1));
  if (total == 0) return;
  const Mask unreadable = dilated(waiting, gradient_reach);
  const Grid<float> depth = depths(waiting);

  double done = 0;
  for (int r = core.top; r < core.bottom(); ++r) {
    for (int c = core.left; c < core.right(); ++c) {
      if (!waiting(r, c)) continue;
      const std::vector<Pixel> pixels = take_connected(waiting, {r, c});
      Region bounds;
      float radius = 0;
      for (const Pixel& pixel : pixels) {
        bounds.include(pixel.r, pixel.c);
        radius = std::max(radius, depth(pixel.r, pixel.c));
      }
      const Region view = bounds.widened(context_of(radius), missing.shape());
      WideHole hole{Mask(view.rows, view.cols), crop(unreadable, view), radius};
      for (const Pixel& pixel : pixels) hole.pixels(pixel.r - view.top, pixel.c - view.left) = 1;

      const auto size = static_cast<double>(pixels.size());
      if (has_known_rim(hole, crop(missing, view))) {
        complete_contours(channels, view, hole,
                          [&](double share) { progress((done + share * size) / total); });
      }
      done += size;
    }
  }
}

}  // namespace elastica
