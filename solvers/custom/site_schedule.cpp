#include "solvers/custom/site_schedule.hpp"

#include <algorithm>
#include <numeric>

#include "solvers/custom/arguments.hpp"

namespace elastica {
namespace {

/// Groups sites by `group_of`, from 0 to count − 1, and keeps their order within a group.
template <class GroupOf>
SiteLevels grouped_sites(const std::vector<std::uint32_t>& order, int count,
                         const GroupOf& group_of) {
  SiteLevels groups{std::vector<std::uint32_t>(order.size()), std::vector<std::size_t>(count + 1)};
  for (const std::uint32_t index : order) ++groups.starts[group_of(index) + 1];
  std::partial_sum(groups.starts.begin(), groups.starts.end(), groups.starts.begin());
  std::vector<std::size_t> next = groups.starts;
  for (const std::uint32_t index : order) groups.sites[next[group_of(index)]++] = index;
  return groups;
}

int highest_level_near(Site site, const std::vector<int>& levels, GridShape shape, int radius) {
  const auto first = [&](int at) { return std::max(at - radius, 0); };
  const auto end = [&](int at, int size) { return std::min(at + radius + 1, size); };
  int highest = -1;
  for (int z = first(site.slice); z < end(site.slice, shape.slices); ++z) {
    for (int y = first(site.row); y < end(site.row, shape.rows); ++y) {
      for (int x = first(site.col); x < end(site.col, shape.cols); ++x) {
        highest = std::max(highest, levels[shape.index({y, x, z})]);
      }
    }
  }
  return highest;
}

}  // namespace

// A volume is ordered as the tall image of its slices, one below another. Only the classes of the
// red-black and colour orderings need to know better.
std::vector<std::uint32_t> site_order(const OrderOptions& options, GridShape shape, int radius) {
  const bool red_black = options.ordering == Ordering::red_black;
  const bool colour = options.ordering == Ordering::colour;
  std::vector<std::uint32_t> order;
  order.reserve(shape.size());
  for (const Pixel pixel : pixel_order(red_black || colour ? OrderOptions{} : options,
                                       shape.slices * shape.rows, shape.cols, radius)) {
    order.push_back(pixel.row * shape.cols + pixel.col);
  }
  if (!red_black && !colour) return order;

  const int period = radius + 1;
  const auto class_of = [&](std::uint32_t index) {
    const Site site = site_at(index, shape);
    if (red_black) return (site.row + site.col + site.slice) % 2;
    return (site.slice % period * period + site.col % period) * period + site.row % period;
  };
  return grouped_sites(order, red_black ? 2 : period * period * period, class_of).sites;
}

SiteLevels site_levels(const std::vector<std::uint32_t>& order, GridShape shape, int radius) {
  std::vector<int> levels(order.size(), -1);
  for (const std::uint32_t index : order) {
    levels[index] = 1 + highest_level_near(site_at(index, shape), levels, shape, radius);
  }
  return grouped_sites(order, 1 + std::ranges::max(levels),
                       [&](std::uint32_t index) { return levels[index]; });
}

}  // namespace elastica
