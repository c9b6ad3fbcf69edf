#include "restoration/tiles.hpp"

#include <algorithm>
#include <atomic>
#include <thread>

#include <elastica/threads.hpp>

#include "problems/compute/parallel.hpp"

namespace elastica {
namespace {

std::vector<TileSide> sides_of(int size, const Tiling& tiling) {
  const auto round_up = [](int n, int step) { return (n + step - 1) / step * step; };
  const int count = round_up(size, tiling.longest) / tiling.longest;
  const int length = round_up(round_up(size, count) / count, tiling.multiple);
  std::vector<TileSide> sides;
  for (int begin = 0; begin < size; begin += length) {
    TileSide side{begin, std::min(begin + length, size), {}};
    for (int i = begin - tiling.margin; i < round_up(side.end, tiling.multiple) + tiling.margin;
         ++i) {
      const int folded = (i < 0 ? -1 - i : i) % (2 * size);
      side.sources.push_back(std::min(folded, 2 * size - 1 - folded));
    }
    sides.push_back(std::move(side));
  }
  return sides;
}

}  // namespace

Image Tile::cut_from(const Image& channel) const {
  Image part(static_cast<int>(down.sources.size()), static_cast<int>(across.sources.size()));
  for (int r = 0; r < part.rows(); ++r) {
    const double* source = channel.row(down.sources[r]);
    for (int c = 0; c < part.cols(); ++c) part(r, c) = source[across.sources[c]];
  }
  return part;
}

int threads_of(const RestoreOptions& options) {
  return options.threads > 0 ? options.threads : default_threads();
}

void for_each_tile(Shape shape, const Tiling& tiling, const RestoreOptions& options,
                   const std::function<void(const Tile&, const RestoreOptions&)>& restore) {
  const std::vector<TileSide> down = sides_of(shape.rows, tiling);
  const std::vector<TileSide> across = sides_of(shape.cols, tiling);
  const std::size_t tiles = down.size() * across.size();
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<std::size_t> done = 0;
  run_tasks(tiles, threads_of(options), [&](std::size_t i) {
    RestoreOptions for_tile = options;
    for_tile.threads = 1;
    for_tile.progress = nullptr;
    // Only the caller's thread may report. It counts the other threads' finished tiles.
    if (options.progress && std::this_thread::get_id() == caller) {
      for_tile.progress = [&](double share) {
        return options.progress((static_cast<double>(done) + 0.9 * share) /
                                static_cast<double>(tiles));
      };
    }
    restore({down[i / across.size()], across[i % across.size()]}, for_tile);
    ++done;
  });
  if (options.progress && !options.progress(1)) throw Cancelled();
}

}  // namespace elastica
