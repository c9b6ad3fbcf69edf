#pragma once

#include <filesystem>
#include <string>

#include "experiments/config/grammar.hpp"
#include "experiments/config/json.hpp"

namespace elastica::experiments {

// All work on a config that is not yet checked. The first two throw InputError.

/// Applies "KEY=VALUE", as docs/reference/config.md describes it. `folder` is the config's.
void apply_override(Json& config, const std::string& assignment,
                    const std::filesystem::path& folder, const Rule& grammar = config_grammar());

/// Applies the overrides that the config lists under `profiles.<name>`.
void apply_profile(Json& config, const std::string& name, const Rule& grammar = config_grammar());

/// Whether the top level or a problem has a solver of this type among its `solvers`.
bool lists_solver(const Json& config, const std::string& type);

/// Adds a solver of this type to each such list that has none.
void add_solver(Json& config, const std::string& type);

}  // namespace elastica::experiments
