#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <boost/program_options/options_description.hpp>
#include <boost/program_options/value_semantic.hpp>

#include "cli/command.hpp"

namespace elastica::cli {

namespace po = boost::program_options;

/// The text of a command's --help, round its options.
struct Help {
  std::string_view usage;  ///< Such as "elastica compare A B [options]".
  std::string_view description;
  std::string_view examples;  ///< Indented lines.
};

/// Stores the options in the variables that they are bound to, and returns the other arguments.
/// Returns nothing once it has answered --help. Throws InputError.
std::optional<std::vector<std::string>> parse_arguments(const Arguments& arguments,
                                                        const Help& help,
                                                        const po::options_description& options);

/// Throws an InputError that says what is wrong and gives the usage.
[[noreturn]] void refuse_usage(const Help& help, std::string_view fault);

/// Adds --threads, checked. Sets `threads` to the number of usable cores, which is the default.
void add_threads_option(po::options_description& options, int& threads);

}  // namespace elastica::cli
