#include "experiments/config/overrides.hpp"

#include <algorithm>
#include <span>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <elastica/error.hpp>

#include "experiments/config/document.hpp"
#include "experiments/config/grammar.hpp"
#include "experiments/config/words.hpp"

namespace elastica::experiments {
namespace {

using KeyPath = std::span<const std::string>;

/// The key as `object` spells it.
std::string spelling_in(const Json& object, const std::string& key) {
  for (const auto& member : object.items()) {
    if (same_word(member.key(), key)) return member.key();
  }
  return key;
}

std::string text_of(const Json& object, const std::string& key) {
  const auto found = object.find(spelling_in(object, key));
  return found != object.end() && found->is_string() ? found->get<std::string>() : "";
}

/// The rule of the key in `object`, which follows `rule`. Null where there is none.
const Rule* rule_of_key(const Json& object, const Rule* rule, const std::string& key) {
  if (rule != nullptr && rule->kind == Rule::Kind::typed) {
    rule = rule->find_member(text_of(object, "type"));
  }
  return rule == nullptr ? nullptr : rule->find_member(key);
}

void assign_in_list(Json& list, const Rule* rule, KeyPath path, const Json& value);

void assign_in_object(Json& object, const Rule* rule, KeyPath path, const Json& value) {
  if (!object.is_object()) {
    throw InputError(fmt::format("there is no object to hold \"{}\"", path.front()));
  }
  const std::string key = spelling_in(object, path.front());
  const Rule* inner = rule_of_key(object, rule, key);
  if (value.is_null() && !object.contains(key) && inner != nullptr) return;
  if (path.size() == 1) {
    if (!value.is_null() || object.erase(key) == 0) object[key] = value;
    return;
  }
  if (!object.contains(key)) object[key] = Json::object();
  if (object[key].is_array() || (inner != nullptr && inner->kind == Rule::Kind::typed)) {
    assign_in_list(object[key], inner, path.subspan(1), value);
  } else {
    assign_in_object(object[key], inner, path.subspan(1), value);
  }
}

/// A single problem or solver counts as a list of one.
void assign_in_list(Json& list, const Rule* rule, KeyPath path, const Json& value) {
  std::vector<Json*> elements;
  if (!list.is_array()) elements.push_back(&list);
  for (std::size_t i = 0; list.is_array() && i < list.size(); ++i) elements.push_back(&list[i]);

  const std::string& step = path.front();
  std::vector<Json*> named;
  std::vector<Json*> taking;
  for (std::size_t i = 0; i < elements.size(); ++i) {
    Json& element = *elements[i];
    if (step == std::to_string(i) && path.size() == 1) {
      element = value;
      if (value.is_null() && list.is_array()) list.erase(i);
      return;
    }
    if (step == std::to_string(i) || same_word(step, text_of(element, "type")) ||
        same_word(step, text_of(element, "label"))) {
      named.push_back(&element);
    }
    // Half a solver or noise, without its type, is of no use to an element that has none.
    const Rule* inner = rule_of_key(element, rule, step);
    if (element.contains(spelling_in(element, step)) ||
        (inner != nullptr && (inner->kind != Rule::Kind::typed || path.size() == 1))) {
      taking.push_back(&element);
    }
  }
  if (!named.empty() && path.size() > 1) {
    for (Json* element : named) assign_in_object(*element, rule, path.subspan(1), value);
    return;
  }
  // Where no element takes the key, all get it, and the check of the config says what is allowed.
  for (Json* element : taking.empty() ? elements : taking) {
    assign_in_object(*element, rule, path, value);
  }
}

void assign(Json& config, const Rule& grammar, const std::string& key, const Json& value) {
  std::vector<std::string> path(1);
  for (const char c : key) {
    if (c == '.' || c == '[') {
      path.emplace_back();
    } else if (c != ']') {
      path.back() += c;
    }
  }
  constexpr std::size_t max_steps = 16;
  if (path.size() > max_steps || std::find(path.begin(), path.end(), "") != path.end() ||
      key.find('\0') != std::string::npos) {
    throw InputError("expected a key such as stop.max_iterations");
  }
  assign_in_object(config, &grammar, path, value);
}

Json override_value(const std::string& text) {
  const bool structured = text.starts_with('[') || text.starts_with('{');
  if (structured || Json::accept(text)) return parse_document(text);
  return parse_document(print_document(text));  // Mends bytes that are not UTF-8.
}

/// Whoever types a path on the command line may mean it from the working folder.
void rebase_paths(Json& value, const std::filesystem::path& folder) {
  for (std::size_t i = 0; value.is_array() && i < value.size(); ++i) rebase_paths(value[i], folder);
  if (!value.is_string()) return;
  const std::filesystem::path typed = value.get<std::string>();
  std::error_code ignored;
  if (exists(folder / typed, ignored) || !exists(typed, ignored)) return;
  value = proximate(typed, folder).string();
}

bool names_a_file(const std::string& key, const Json& value) {
  const std::string last = key.substr(key.rfind('.') + 1);
  // The names of starts, and of a solver's kernels, have no dot. They must not be taken for a
  // folder such as data/.
  if (find_word(last, {"start", "kernel"}) && !value.is_array())
    return value.is_string() && value.dump().find('.') != std::string::npos;
  return find_word(last, {"image", "images", "truth", "mask", "kernel"}).has_value();
}

/// The objects under a key that holds one or a list of them. `AnyJson` may be const.
template <class AnyJson>
std::vector<AnyJson*> objects_under(AnyJson& holder, const std::string& key) {
  const auto found = holder.find(spelling_in(holder, key));
  if (found == holder.end()) return {};
  if (found->is_object()) return {&*found};
  std::vector<AnyJson*> objects;
  for (AnyJson& element : *found) {
    if (element.is_object()) objects.push_back(&element);
  }
  return objects;
}

bool has_solver(const Json& holder, const std::string& type) {
  const auto solvers = objects_under(holder, "solvers");
  return std::any_of(solvers.begin(), solvers.end(), [&type](const Json* solver) {
    return same_word(text_of(*solver, "type"), type);
  });
}

void append_solver(Json& holder, const std::string& type) {
  if (has_solver(holder, type)) return;
  Json& list = holder[spelling_in(holder, "solvers")];
  if (list.is_object()) list = Json::array({list});
  if (list.is_array() || list.is_null()) list.push_back(Json::object({{"type", type}}));
}

}  // namespace

void apply_override(Json& config, const std::string& assignment,
                    const std::filesystem::path& folder, const Rule& grammar) {
  try {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string::npos) throw InputError("expected KEY=VALUE");
    const std::string key = assignment.substr(0, equals);
    Json value = override_value(assignment.substr(equals + 1));
    if (names_a_file(key, value)) rebase_paths(value, folder);
    assign(config, grammar, key, value);
  } catch (const InputError& error) {
    throw InputError(fmt::format("--set {:.100}: {}", assignment, error.what()));
  }
}

void apply_profile(Json& config, const std::string& name, const Rule& grammar) {
  const std::string key = spelling_in(config, "profiles");
  if (!config.contains(key) || !config[key].is_object()) {
    throw InputError(fmt::format(
        "profiles: this config has none, so \"{}\" cannot be applied; leave out --profile", name));
  }
  std::vector<std::string> names;
  for (const auto& profile : config[key].items()) names.push_back(profile.key());
  const auto found = find_word(name, names);
  if (!found)
    throw InputError(fmt::format("profiles: there is no \"{}\". {}", name, suggest(name, names)));

  const Json overrides = config[key][*found];
  if (!overrides.is_object()) return;  // The check of the config refuses it.
  for (const auto& entry : overrides.items()) {
    try {
      assign(config, grammar, entry.key(), entry.value());
    } catch (const InputError& error) {
      throw InputError(fmt::format("profiles.{}: {}: {}", *found, entry.key(), error.what()));
    }
  }
}

bool lists_solver(const Json& config, const std::string& type) {
  std::vector<const Json*> holders = objects_under(config, "problem");
  holders.push_back(&config);
  return std::any_of(holders.begin(), holders.end(),
                     [&type](const Json* holder) { return has_solver(*holder, type); });
}

void add_solver(Json& config, const std::string& type) {
  append_solver(config, type);
  for (Json* problem : objects_under(config, "problem")) {
    if (problem->contains(spelling_in(*problem, "solvers"))) append_solver(*problem, type);
  }
}

}  // namespace elastica::experiments
