#include "problems/compute/cpu_quota.hpp"

#include <fstream>
#include <string>

namespace elastica {
namespace {

/// No limit is written "max" in version 2, and -1 in version 1.
std::optional<double> quota_of_group(const std::filesystem::path& group) {
  long long quota = 0;
  long long period = 0;
  if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return std::nullopt;
  return static_cast<double>(quota) / static_cast<double>(period);
}

}  // namespace

std::optional<double> cpu_quota(const std::filesystem::path& membership,
                                const std::filesystem::path& mount) {
  std::optional<double> tightest;
  std::ifstream lines(membership);
  std::string number;
  std::string controllers;
  std::string path;
  while (std::getline(lines, number, ':') && std::getline(lines, controllers, ':') &&
         std::getline(lines, path)) {
    if (!controllers.empty() && ("," + controllers + ",").find(",cpu,") == std::string::npos) {
      continue;
    }
    // A container sees its own group at the top, whatever the path says.
    std::filesystem::path group = controllers.empty() ? mount : mount / "cpu";
    for (const std::filesystem::path& part : std::filesystem::path(path)) {
      if (!part.has_root_directory()) group /= part;
      const auto quota = quota_of_group(group);
      if (quota && (!tightest || *quota < *tightest)) tightest = quota;
    }
  }
  return tightest;
}

}  // namespace elastica
