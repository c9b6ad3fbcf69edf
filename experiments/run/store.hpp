#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "experiments/run/job.hpp"

namespace elastica::experiments {

/// Finished jobs, a file each, in `out`/.store/<format version>/<SIMD target>/. Files appear whole
/// or not at all, so threads and processes may share a store. A damaged file counts as absent.
class Store {
 public:
  explicit Store(const std::filesystem::path& out);

  /// Throws std::system_error, for a full disk, say.
  void save(const Computed& computed) const;

  /// As computed with this machine's SIMD target.
  std::optional<Outcome> find(const std::string& key) const;

  /// As computed with any, for the machine that collects a cluster's results.
  std::optional<Outcome> find_from_any_machine(const std::string& key) const;

  /// Throws std::runtime_error if the file has gone.
  Image image_of(const Outcome& outcome) const;

 private:
  std::filesystem::path root_;
};

}  // namespace elastica::experiments
