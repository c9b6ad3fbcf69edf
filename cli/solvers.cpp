#include <fmt/format.h>
#include <fmt/ranges.h>

#include <elastica/solver_table.hpp>

#include "cli/arguments.hpp"

namespace elastica::cli {
namespace {

constexpr const char* terms =
    "Each solver minimises an energy: a data term, plus the length and the squared curvature of\n"
    "the image's level lines, with weights a and b. A small ε smooths the gradient's norm.\n"
    "DG is the discrete gradient method of Itoh and Abe. One iteration of it is a sweep, which\n"
    "moves each pixel in turn so that the energy falls. A problem's reference energy is the\n"
    "lowest that any run reaches on it.\n\n";

/// Breaks `text` between words, for printing from column `indent` on.
std::string wrapped(std::string text, std::size_t indent) {
  const std::size_t width = 100 - indent;
  for (std::size_t start = 0; text.size() - start > width;) {
    const std::size_t space = text.rfind(' ', start + width);
    if (space == std::string::npos || space < start) break;
    text.replace(space, 1, "\n" + std::string(indent, ' '));
    start = space + 1 + indent;
  }
  return text;
}

void print_solver(const SolverEntry& solver) {
  fmt::print("{}{}\n  {}\n", solver.name,
             solver.reference ? " (also used to find reference energies)" : "",
             wrapped(solver.description, 2));
  for (const ParameterSpec& key : solver.parameters) {
    const std::string values = key.choices.empty()
                                   ? key.range.describe()
                                   : fmt::format("{}", fmt::join(key.choices, ", "));
    const std::string fallback =
        std::visit([](const auto& value) { return fmt::to_string(value); }, key.default_value);
    fmt::print("  {:<17} {}\n  {:<17} {}; default {}\n", key.name, wrapped(key.description, 20), "",
               values, fallback);
  }
  fmt::print("\n");
}

}  // namespace

Exit solvers_command(const Arguments& arguments) {
  constexpr Help help = {
      "elastica solvers [NAME...]",
      "Lists the solvers, or those named, with the keys that a config may give them.",
      "  elastica solvers\n  elastica solvers dg"};
  const auto names = parse_arguments(arguments, help, {});
  if (!names) return Exit::done;
  for (const std::string& name : *names) print_solver(find_solver(name));
  if (names->empty()) {
    fmt::print("{}", terms);
    for (const SolverEntry& solver : solver_table()) print_solver(solver);
  }
  return Exit::done;
}

}  // namespace elastica::cli
