#include "cli/race_entrants.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include <elastica/error.hpp>

namespace elastica::cli {

std::vector<std::string> Entrant::fixing(const std::string& place) const {
  std::vector<std::string> overrides;
  overrides.reserve(fixed.size());
  for (const auto& [key, value] : fixed)
    overrides.push_back(fmt::format("{}.{}={}", place, key, value));
  return overrides;
}

std::vector<std::string> Entrant::tuning(const std::string& place) const {
  std::vector<std::string> overrides = fixing(place);
  for (const auto& [key, low, high] : declared.ranges)
    overrides.push_back(fmt::format(R"({}.{}={{"tune": [{}, {}]}})", place, key, low, high));
  return overrides;
}

std::string Entrant::place_in_problems() const {
  const std::string& name = solver.name;
  const bool is_a_step = name.find_first_of(".[]=") == std::string::npos &&
                         name.find_first_not_of("0123456789") != std::string::npos;
  if (!is_a_step && !(fixed.empty() && declared.ranges.empty())) {
    throw InputError(fmt::format(
        "the keys of \"{}\" cannot be set; name its file with a letter, and without . [ ] or =",
        name));
  }
  return "problem.solvers." + name;
}

void fix_key(std::vector<Entrant>& entrants, const std::string& assignment) {
  const auto refuse = [&assignment](std::string_view fault) {
    return InputError(fmt::format("--set {:.100}: {}", assignment, fault));
  };
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos) throw refuse("expected KEY=VALUE");
  const std::string path = assignment.substr(0, equals);
  const std::string value = assignment.substr(equals + 1);
  const std::size_t dot = path.rfind('.');
  const bool is_named = dot != std::string::npos;
  const std::string key = is_named ? path.substr(dot + 1) : path;
  if (value.empty() || value.starts_with('[') || value.starts_with('{'))
    throw refuse("give one number or word");
  if (key == "type" || key == "label" || key == "threads" || key == "tuned_at")
    throw refuse("the race sets this key; give a key of your solver");
  if (!is_named && entrants.size() > 1)
    throw refuse(fmt::format("say whose key it is, as in {}.{}", entrants[0].solver.name, key));

  const auto owner = std::ranges::find_if(entrants, [&](const Entrant& entrant) {
    return !is_named || entrant.solver.name == path.substr(0, dot);
  });
  if (owner == entrants.end())
    throw refuse("it fixes a key of a solver that --solver gives, and there is no such solver");
  owner->fixed[key] = value;
  std::erase_if(owner->declared.ranges,
                [&key](const DeclaredRange& range) { return range.key == key; });
}

void enter_again_with_continuation(std::vector<Entrant>& entrants) {
  const std::vector<Entrant> plain = entrants;
  for (Entrant entrant : plain) {
    entrant.solver.name += "+continuation";
    for (ParameterSpec& key : entrant.solver.parameters) {
      if (key.name == "continuation") key.default_value = "on";
    }
    entrants.push_back(std::move(entrant));
  }
}

}  // namespace elastica::cli
