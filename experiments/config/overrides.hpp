#pragma once

#include <filesystem>
#include <string>

#include "experiments/config/json.hpp"

namespace elastica::experiments {

// Both work on a config that is not yet checked, and throw InputError.

/// Applies "KEY=VALUE", as docs/config.md describes it. `folder` is the config's.
void apply_override(Json& config, const std::string& assignment,
                    const std::filesystem::path& folder);

/// Applies the overrides that the config lists under `profiles.<name>`.
void apply_profile(Json& config, const std::string& name);

}  // namespace elastica::experiments
