#pragma once

// What the functions of custom_energy.hpp ask of their arguments. Each throws InputError.

#include <span>
#include <string>

#include <elastica/custom_energy.hpp>

namespace elastica {

void require_valid(const DescentOptions& options);
void require_valid(const GridEnergy& energy, std::span<const double> values);
void require_valid(const VectorEnergy& energy, std::span<const double> values);

/// Such as "row 3, column 4", with the slice if the grid has several.
std::string describe(Site site, GridShape shape);

/// The inverse of `GridShape::index`.
inline Site site_at(std::size_t index, GridShape shape) {
  const int i = static_cast<int>(index);
  return {i / shape.cols % shape.rows, i % shape.cols, i / shape.cols / shape.rows};
}

}  // namespace elastica
