#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <elastica/experiment.hpp>

#include "cli/race_entrants.hpp"

namespace elastica::cli {

struct RaceOptions {
  RunOptions run = {.out = "out/suite", .threads = 1};
  std::filesystem::path suite;
  std::vector<Entrant> entrants;
  std::optional<double> max_seconds;
};

/// One call of the driver.
struct RaceStage {
  std::string title;
  std::filesystem::path config;
  RunOptions options;
};

/// Whether the suite is laid out as version 2 is. Only such a one reads solvers' declarations.
bool has_two_tracks(const std::filesystem::path& suite);

/// What `elastica race` runs, in order. docs/reference/race.md lists a suite's configs.
std::vector<RaceStage> race_stages(const RaceOptions& race);

}  // namespace elastica::cli
