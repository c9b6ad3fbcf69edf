#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include <elastica/custom_energy.hpp>

namespace elastica {

/// The index of every site, in the order of one sweep.
std::vector<std::uint32_t> site_order(const OrderOptions& options, GridShape shape, int radius);

/// A sweep in levels. No site sees another of its level, and those it sees that come before it in
/// the order are in earlier levels. So the result is that of the order, however a level is run.
struct SiteLevels {
  std::vector<std::uint32_t> sites;
  std::vector<std::size_t> starts;  ///< Level k is sites[starts[k]] up to sites[starts[k + 1]].
};

SiteLevels site_levels(const std::vector<std::uint32_t>& order, GridShape shape, int radius);

}  // namespace elastica
