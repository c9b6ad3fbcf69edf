#pragma once

#include <functional>
#include <vector>

#include <elastica/restore.hpp>

namespace elastica {

struct Tiling {
  int margin;    ///< On each side.
  int longest;   ///< Side, without the margins.
  int multiple;  ///< Of the sides, without the margins.
};

/// A tile along one side of the picture.
struct TileSide {
  int begin;
  int end;
  std::vector<int> sources;  ///< Of its positions, margins included. The picture is mirrored.
};

struct Tile {
  const TileSide& down;
  const TileSide& across;

  std::size_t area() const { return down.sources.size() * across.sources.size(); }
  Image cut_from(const Image& channel) const;
};

/// Calls `restore` on overlapping tiles, which threads share and which fit the cache. It is given
/// the options for one tile: one thread, and a progress of its own. Throws Cancelled.
void for_each_tile(Shape shape, const Tiling& tiling, const RestoreOptions& options,
                   const std::function<void(const Tile&, const RestoreOptions&)>& restore);

int threads_of(const RestoreOptions& options);

}  // namespace elastica
