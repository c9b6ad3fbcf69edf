#include <fmt/format.h>

#include <elastica/experiment.hpp>

#include "cli/arguments.hpp"

namespace elastica::cli {

Exit schema_command(const Arguments& arguments) {
  constexpr Help help = {
      "elastica schema",
      "Prints the JSON Schema of a config. With it, an editor can complete, explain and check\n"
      "the keys as you type.",
      "  elastica schema > configs/schema/config.schema.json"};
  const auto rest = parse_arguments(arguments, help, {});
  if (!rest) return Exit::done;
  if (!rest->empty()) refuse_usage(help, "this command takes no arguments");
  fmt::print("{}", config_schema());
  return Exit::done;
}

}  // namespace elastica::cli
