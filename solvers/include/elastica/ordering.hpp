#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace elastica {

/// The order in which a sweep updates pixels. It decides the result; threads and lanes do not.
enum class Ordering {
  natural,    ///< Down each column, columns left to right.
  red_black,  ///< Row + column even, then odd, each in natural order.
  random,     ///< One seeded permutation for all sweeps.
  block,      ///< The separators, then the column strips between them, each in natural order.
  colour,     ///< Classes of independent pixels in turn.
};

/// The names that configs use, in the order of the enumeration.
const std::vector<std::string>& ordering_names();

/// Throws InputError for an unknown name.
Ordering ordering_named(const std::string& name);

struct OrderOptions {
  Ordering ordering = Ordering::natural;
  int blocks = 8;          ///< Strips of the block ordering; fewer where the image is too narrow.
  std::uint64_t seed = 1;  ///< Of the random ordering.
};

struct Pixel {
  int row;
  int col;
  bool operator==(const Pixel&) const = default;
};

/// Every pixel, in the order of one sweep over an energy with the given dependency radius.
std::vector<Pixel> pixel_order(const OrderOptions& options, int rows, int cols, int radius);

}  // namespace elastica
