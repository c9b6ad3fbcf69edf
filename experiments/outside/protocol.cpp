#include "experiments/outside/protocol.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <locale>
#include <map>
#include <sstream>
#include <vector>

#include <nlohmann/json.hpp>

namespace elastica::outside {
namespace {

/// The rest of the line as numbers from 0 to 1e9, if it is that.
std::optional<std::vector<double>> remaining_amounts(std::istream& words) {
  std::vector<double> amounts;
  for (std::string word; words >> word;) {
    std::istringstream digits(word);
    digits.imbue(std::locale::classic());
    double amount = 0;
    if (!(digits >> amount) || !digits.eof() || !(amount >= 0 && amount <= 1e9)) {
      return std::nullopt;
    }
    amounts.push_back(amount);
  }
  return amounts;
}

std::string as_valid_utf8(const std::string& bytes) {
  using nlohmann::json;
  return json::parse(json(bytes).dump(-1, ' ', false, json::error_handler_t::replace));
}

}  // namespace

Request parse_request(std::string_view line) {
  using Kind = Request::Kind;
  static const std::map<std::string, Kind> plain = {
      {"operators", Kind::operators}, {"ready", Kind::ready},     {"apply", Kind::apply},
      {"adjoint", Kind::adjoint},     {"iterate", Kind::iterate}, {"energy", Kind::energy},
      {"gradient", Kind::gradient},   {"done", Kind::done},       {"own_energy", Kind::own_energy}};
  std::istringstream words{std::string(line)};
  std::string word;
  words >> word;
  if (word == "skip") {
    return {.kind = Kind::skip, .reason = output_tail(line.substr(line.find(word) + word.size()))};
  }
  if (word == "range") {
    return {.kind = Kind::range, .range = output_tail(line.substr(line.find(word) + word.size()))};
  }
  if (const auto amounts = remaining_amounts(words); amounts && plain.contains(word)) {
    const std::vector<double>& given = *amounts;
    if (given.empty()) return {.kind = plain.at(word)};
    if (word == "iterate" && given.size() == 1) return {.kind = Kind::iterate, .seconds = given[0]};
    if (word == "iterate" && given.size() == 3) {
      return {Kind::iterate, given[0], std::lround(given[1]), std::lround(given[2])};
    }
  }
  throw SolverFault(fmt::format(
      "printed \"{}\", which is not in the protocol; print your own text to standard error",
      output_tail(line.substr(0, 200))));
}

std::string output_tail(std::string_view output) {
  constexpr std::size_t max_lines = 6;
  constexpr std::size_t max_bytes = 600;
  std::deque<std::string> lines;
  std::istringstream text{std::string(output)};
  for (std::string line; std::getline(text, line);) {
    std::ranges::replace_if(
        line, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
    // Tracebacks underline with these, which means nothing once the lines are joined.
    if (line.find_first_not_of(" ^~") == std::string::npos) continue;
    const std::size_t first = line.find_first_not_of(' ');
    lines.push_back(line.substr(first, line.find_last_not_of(' ') + 1 - first));
    if (lines.size() > max_lines) lines.pop_front();
  }
  std::string joined = fmt::to_string(fmt::join(lines, " | "));
  if (joined.size() > max_bytes) joined.replace(0, joined.size() - max_bytes, "...");
  return as_valid_utf8(joined);
}

}  // namespace elastica::outside
