#include "restoration/holes/patch_threads.hpp"

#include <atomic>
#include <thread>
#include <vector>

#include <elastica/error.hpp>

#include "problems/compute/parallel.hpp"
#include "restoration/tiles.hpp"

namespace elastica {

void for_each_patch(std::span<const HolePatch> patches, const RestoreOptions& options,
                    const std::function<void(const HolePatch&, const RestoreOptions&)>& fill) {
  // Only the caller's thread can be cancelled, and a larger patch would keep it waiting.
  constexpr std::size_t largest_shared = std::size_t{512} * 512;
  // A share of 1 is kept for the very end.
  constexpr double most_under_way = 0.99;

  double total = 0;
  for (const HolePatch& patch : patches) total += static_cast<double>(patch.window.area());
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<std::size_t> done = 0;
  const auto run = [&](const HolePatch& patch, int threads) {
    RestoreOptions for_patch = options;
    for_patch.threads = threads;
    for_patch.progress = nullptr;
    if (options.progress && std::this_thread::get_id() == caller) {
      for_patch.progress = [&](double share) {
        const double under_way = most_under_way * share * static_cast<double>(patch.window.area());
        return options.progress((static_cast<double>(done) + under_way) / total);
      };
    }
    fill(patch, for_patch);
    done += patch.window.area();
  };

  std::vector<HolePatch> shared;
  for (const HolePatch& patch : patches) {
    if (patches.size() == 1 || patch.window.area() > largest_shared) {
      run(patch, options.threads);
    } else {
      shared.push_back(patch);
    }
  }
  run_tasks(shared.size(), threads_of(options), [&](std::size_t i) { run(shared[i], 1); });
  if (options.progress && !options.progress(1)) throw Cancelled();
}

}  // namespace elastica
