#pragma once

#include <filesystem>
#include <optional>

namespace elastica {

/// The tightest CPU quota, in cores, of the cgroups that `membership` (as /proc/self/cgroup) names
/// and of their ancestors, in the version 1 or 2 hierarchy at `mount`.
std::optional<double> cpu_quota(const std::filesystem::path& membership,
                                const std::filesystem::path& mount);

}  // namespace elastica
