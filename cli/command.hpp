#pragma once

#include <string>
#include <vector>

namespace elastica::cli {

enum class Exit { done = 0, failed = 1, bad_input = 2, interrupted = 130 };

/// What follows the command's name.
using Arguments = std::vector<std::string>;

// One file each, and one line in the table of command_line.cpp. An InputError that escapes is
// printed and gives Exit::bad_input; any other exception gives Exit::failed.
Exit race_command(const Arguments& arguments);
Exit run_command(const Arguments& arguments);
Exit verify_command(const Arguments& arguments);
Exit slurm_command(const Arguments& arguments);
Exit schema_command(const Arguments& arguments);
Exit solvers_command(const Arguments& arguments);
Exit plot_command(const Arguments& arguments);
Exit report_command(const Arguments& arguments);

Exit denoise_command(const Arguments& arguments);
Exit inpaint_command(const Arguments& arguments);
Exit deblur_command(const Arguments& arguments);
Exit zoom_command(const Arguments& arguments);
Exit compare_command(const Arguments& arguments);

}  // namespace elastica::cli
