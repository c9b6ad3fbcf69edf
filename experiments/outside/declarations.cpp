#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <locale>
#include <sstream>

#include <elastica/error.hpp>
#include <elastica/outside_solver.hpp>

#include "experiments/outside/entry.hpp"
#include "experiments/outside/languages/launchers.hpp"
#include "experiments/outside/protocol.hpp"

namespace elastica {
namespace outside {
namespace {

bool can_name_a_key(const std::string& word) {
  const auto fits = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  const std::vector<std::string> ours = {"type",     "label",        "threads",
                                         "tuned_at", "continuation", "replace_start"};
  return std::ranges::all_of(word, fits) && std::ranges::find(ours, word) == ours.end();
}

DeclaredRange checked_range(const std::string& text, const std::filesystem::path& file) {
  std::istringstream words(text);
  words.imbue(std::locale::classic());
  DeclaredRange range;
  if (!(words >> range.key >> range.low >> range.high) || !words.eof() ||
      !can_name_a_key(range.key) || range.low >= range.high) {
    throw InputError(
        fmt::format("{} declares the range \"{}\"; give a key of your own, then a low number and a "
                    "higher one (see docs/reference/protocol.md)",
                    file.string(), text));
  }
  return range;
}

/// Nothing once the solver has ended, broken the protocol or hung.
std::optional<Request> next_declaration(Exchange& exchange, Process& process,
                                        const std::function<bool()>& cancelled) {
  const double patience = patience_in_seconds();
  for (const Stopwatch silence; silence.seconds() < patience && !(cancelled && cancelled());) {
    const bool ended = process.ending().has_value();  // First, so no last line is missed.
    if (const auto line = exchange.take_line()) {
      try {
        return parse_request(*line);
      } catch (const SolverFault&) {
        return std::nullopt;
      }
    }
    if (ended) break;
    process.listen(exchange.requests());
  }
  return std::nullopt;
}

}  // namespace
}  // namespace outside

Declarations declarations_of(const std::filesystem::path& file,
                             const std::function<bool()>& cancelled) {
  using namespace outside;
  // A program may read its problem before it says anything.
  constexpr int side = 16;
  const Image black(side, side);
  Exchange exchange;
  exchange.pose(Problem(black, Model{}), black, {}, 1);
  Command command = launcher_for(absolute(file))(exchange.folder());
  command.scratch = exchange.folder();
  command.environment["ELASTICA_DECLARE"] = "1";
  Process process(command);

  Declarations declared;
  while (const auto request = next_declaration(exchange, process, cancelled)) {
    if (request->kind == Request::Kind::range) {
      declared.ranges.push_back(checked_range(request->range, file));
    } else if (request->kind == Request::Kind::own_energy) {
      declared.own_energy = true;
    } else if (request->kind != Request::Kind::operators) {
      break;
    }
  }
  return declared;
}

}  // namespace elastica
