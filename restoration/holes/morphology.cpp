#include "restoration/holes/morphology.hpp"

#include <algorithm>
#include <numbers>

namespace elastica {

Mask dilated(const Mask& marked, int reach) {
  const int cols = marked.cols();
  Mask result(marked.rows(), cols);
  std::vector<std::uint8_t> line(cols + 2 * reach);
  const auto merge = [cols](const std::uint8_t* from, std::uint8_t* to) {
    for (int c = 0; c < cols; ++c) to[c] |= static_cast<std::uint8_t>(from[c] != 0);
  };
  for (int r = 0; r < marked.rows(); ++r) {
    std::ranges::fill(line, 0);
    for (int y = std::max(r - reach, 0); y <= std::min(r + reach, marked.rows() - 1); ++y) {
      merge(marked.row(y), &line[reach]);
    }
    for (int shift = 0; shift <= 2 * reach; ++shift) merge(&line[shift], result.row(r));
  }
  return result;
}

Mask inverted(Mask mask) {
  for (std::uint8_t& mark : mask.values()) mark = mark == 0;
  return mask;
}

// Chamfer distances: one pass from the top left corner, and one back.
Grid<float> depths(const Mask& marked) {
  const int rows = marked.rows();
  const int cols = marked.cols();
  Grid<float> depth(rows, cols);
  for (std::size_t i = 0; i < depth.size(); ++i) {
    depth[i] = marked[i] ? static_cast<float>(rows + cols) : 0;
  }
  const auto relax = [&](int r, int c, int back) {
    float& own = depth(r, c);
    if (own == 0) return;
    const auto offer = [&](int y, int x, float step) {
      if (y >= 0 && y < rows && x >= 0 && x < cols) own = std::min(own, depth(y, x) + step);
    };
    offer(r, c + back, 1);
    offer(r + back, c, 1);
    offer(r + back, c - 1, std::numbers::sqrt2_v<float>);
    offer(r + back, c + 1, std::numbers::sqrt2_v<float>);
  };
  for (int r = 0; r < rows; ++r) {
    for (int c = 0; c < cols; ++c) relax(r, c, -1);
  }
  for (int r = rows - 1; r >= 0; --r) {
    for (int c = cols - 1; c >= 0; --c) relax(r, c, 1);
  }
  return depth;
}

}  // namespace elastica
