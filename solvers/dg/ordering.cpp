#include <elastica/ordering.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include <elastica/error.hpp>

#include "imaging/random.hpp"
#include "solvers/dg/partition.hpp"

namespace elastica {
namespace {

/// The classes 0..classes-1 in turn, each in natural order.
template <class ClassOf>
std::vector<Pixel> by_class(int rows, int cols, int classes, const ClassOf& class_of) {
  std::vector<Pixel> order;
  order.reserve(static_cast<std::size_t>(rows) * cols);
  for (int turn = 0; turn < classes; ++turn) {
    for (int c = 0; c < cols; ++c) {
      for (int r = 0; r < rows; ++r) {
        if (class_of(r, c) == turn) order.push_back({r, c});
      }
    }
  }
  return order;
}

}  // namespace

const std::vector<std::string>& ordering_names() {
  static const std::vector<std::string> names{"natural", "red-black", "random", "block", "colour"};
  return names;
}

Ordering ordering_named(const std::string& name) {
  const auto found = std::ranges::find(ordering_names(), name);
  if (found == ordering_names().end()) {
    throw InputError(fmt::format("there is no ordering \"{}\"; the orderings are {}", name,
                                 fmt::join(ordering_names(), ", ")));
  }
  return static_cast<Ordering>(found - ordering_names().begin());
}

std::vector<ColumnRange> block_strips(int cols, int blocks, int radius) {
  const long span = cols + radius;
  const long count = std::clamp<long>(span / std::max(1, 2 * radius), 1, std::max(1, blocks));
  std::vector<ColumnRange> strips;
  for (long i = 0; i < count; ++i) {
    strips.push_back(
        {static_cast<int>(i * span / count), static_cast<int>((i + 1) * span / count) - radius});
  }
  return strips;
}

std::vector<Pixel> pixel_order(const OrderOptions& options, int rows, int cols, int radius) {
  if (options.ordering == Ordering::red_black) {
    return by_class(rows, cols, 2, [](int r, int c) { return (r + c) % 2; });
  }
  if (options.ordering == Ordering::colour) {
    const int colours = colour_count(radius);
    return by_class(rows, cols, colours,
                    [&](int r, int c) { return (r + front_lag(radius) * c) % colours; });
  }
  if (options.ordering == Ordering::block) {
    std::vector<int> in_strip(cols);
    for (const ColumnRange strip : block_strips(cols, options.blocks, radius)) {
      std::fill(in_strip.begin() + strip.begin, in_strip.begin() + strip.end, 1);
    }
    return by_class(rows, cols, 2, [&](int /*r*/, int c) { return in_strip[c]; });
  }
  std::vector<Pixel> order = by_class(rows, cols, 1, [](int /*r*/, int /*c*/) { return 0; });
  if (options.ordering == Ordering::random) {
    Random random(options.seed);
    for (std::size_t i = order.size(); i > 1; --i) std::swap(order[i - 1], order[random.below(i)]);
  }
  return order;
}

}  // namespace elastica
