#pragma once

#include <cstddef>
#include <functional>

namespace elastica {

/// As `RestoreOptions::progress`. It may be null.
using Progress = std::function<bool(double)>;

/// The progress of the part with this index, among `count` equal parts of the whole.
inline Progress part_of(const Progress& whole, std::size_t index, std::size_t count) {
  if (!whole) return nullptr;
  return [whole, index, count](double share) {
    return whole((static_cast<double>(index) + share) / static_cast<double>(count));
  };
}

}  // namespace elastica
