#pragma once

#include <string>
#include <vector>

namespace elastica {

/// The `elastica` program, given the arguments that follow its name. Returns the exit status and
/// throws nothing. Handles SIGINT and SIGTERM while it runs, then restores the previous handlers.
int run_command_line(const std::vector<std::string>& arguments);

}  // namespace elastica
