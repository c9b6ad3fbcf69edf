#pragma once

#include <filesystem>

#include "experiments/outside/worker.hpp"

// How each kind of solver file is started. Each takes an absolute path, and throws InputError, with
// the cure, if the file cannot be run here.

namespace elastica::outside {

Launcher python_launcher(const std::filesystem::path& file);
Launcher matlab_launcher(const std::filesystem::path& file);
Launcher executable_launcher(const std::filesystem::path& file);

/// Whether it is Python or MATLAB, for which code of ours speaks the protocol.
bool is_hosted(const std::filesystem::path& file);

/// The one of the above that suits the file's extension.
Launcher launcher_for(const std::filesystem::path& file);

}  // namespace elastica::outside
