#pragma once

#include <string>
#include <vector>

#include <elastica/experiment.hpp>

#include "cli/arguments.hpp"
#include "cli/progress_bar.hpp"

// What the commands that take configs have in common.

namespace elastica::cli {

/// Adds --out, --threads, --profile and --set.
void add_config_options(po::options_description& options, RunOptions& run);

/// A bare name, such as table1_l2, may be a config that comes with the program.
std::vector<ConfigSource> find_configs(const std::vector<std::string>& names, const Help& help);

/// Shows progress and messages on `bar`, and cancels on Ctrl-C.
Observer terminal_observer(ProgressBar& bar);

/// Empty where the system does not tell.
std::filesystem::path program_path();

}  // namespace elastica::cli
