#include <algorithm>
#include <charconv>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <elastica/error.hpp>

#include "experiments/config/grammar.hpp"
#include "experiments/config/words.hpp"

namespace elastica::experiments {
namespace {

Json check_key(const Json& value, const Rule& rule, const std::string& path);

[[noreturn]] void refuse_key(const std::string& path, const std::string& fault) {
  throw InputError(path.empty() ? fault : fmt::format("{}: {}", path, fault));
}

[[noreturn]] void refuse_value(const Json& value, const std::string& path,
                               std::string_view wanted) {
  const std::string found = value.is_object()  ? "an object"
                            : value.is_array() ? "a list"
                                               : fmt::format("{:.60}", value.dump());
  refuse_key(path, fmt::format("found {}; expected {}", found, wanted));
}

std::string member_path(const std::string& path, const std::string& key) {
  return fmt::format("{}{}{:.60}", path, path.empty() ? "" : ".", key);
}

Json check_number(const Json& value, const Range& range, const std::string& path) {
  if (!value.is_number() || !range.contains(value.get<double>())) {
    refuse_value(value, path, range.describe() + (value.is_string() ? ", without quotes" : ""));
  }
  return value;
}

std::string check_choice(const Json& value, const std::vector<std::string>& choices,
                         const std::string& path, const std::string& hint = "") {
  if (!value.is_string())
    refuse_value(value, path, fmt::format("one of {}", fmt::join(choices, ", ")));
  const auto& word = value.get_ref<const std::string&>();
  if (auto choice = find_word(word, choices)) return *choice;
  refuse_key(path, fmt::format("\"{:.60}\" is unknown. {}{}", word, suggest(word, choices), hint));
}

Json check_tuning_range(const Json& value, const Range& range, const std::string& path) {
  if (value.size() != 1 || !same_word(value.begin().key(), "tune") || !value.front().is_array() ||
      value.front().size() != 2) {
    refuse_value(value, path, range.describe() + R"(, or {"tune": [low, high]})");
  }
  const Json low = check_number(value.front()[0], range, path + ".tune[0]");
  const Json high = check_number(value.front()[1], range, path + ".tune[1]");
  if (low > high) refuse_key(path + ".tune", "give the lower end first");
  return {{"tune", Json::array({low, high})}};
}

/// An object in place of a number.
Json check_stand_in(const Json& value, const Rule& rule, const std::string& path) {
  if (!rule.borrowable || value.size() != 1 || !same_word(value.begin().key(), "same_as"))
    return check_tuning_range(value, rule.range, path);
  if (!value.front().is_string())
    refuse_value(value.front(), path + ".same_as", "a solver's label");
  return {{"same_as", value.front()}};
}

Json check_scalar(const Json& value, const Rule& rule, const std::string& path) {
  if (value.is_boolean()) return value.get<bool>() ? 1 : 0;
  if (value.is_object() && rule.tunable) return check_stand_in(value, rule, path);
  if (!value.is_number() && !value.is_string()) refuse_value(value, path, "a number or text");
  return value;
}

/// It becomes the name of an argument in another language, and of a column.
void check_free_key(const std::string& key, const std::string& path) {
  const auto fits = [](char c) {
    return c == '_' || (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
  };
  if (key.empty() || key.front() <= '9' || !std::all_of(key.begin(), key.end(), fits))
    refuse_key(path, "name a key with letters, digits and '_', and begin with no digit");
  if (key == "tune" || key == "same_as")
    refuse_key(path, fmt::format(R"(write it in place of a value: "key": {{"{}": ...}})", key));
}

Json check_object(const Json& value, const Rule& rule, const std::string& path) {
  if (!value.is_object()) refuse_value(value, path, "an object in { }");
  Json checked = Json::object();
  for (const auto& [key, content] : value.items()) {
    const Rule* member = rule.find_member(key);
    if (member == nullptr && !rule.other_keys.empty()) {
      check_free_key(key, member_path(path, key));
      checked[key] = check_key(content, rule.other_keys.front(), member_path(path, key));
      continue;
    }
    if (member == nullptr) {
      refuse_key(member_path(path, key), "unknown key. " + suggest(key, rule.member_names()));
    }
    if (checked.contains(member->name)) refuse_key(member_path(path, key), "given twice");
    checked[member->name] = check_key(content, *member, member_path(path, member->name));
  }
  for (const Rule& member : rule.members) {
    if (member.required && !checked.contains(member.name)) {
      refuse_key(member_path(path, member.name),
                 fmt::format("missing; add this key. {}.", member.description));
    }
  }
  const auto given = [&](const std::string& key) { return checked.contains(key); };
  if (!rule.exactly_one_of.empty() &&
      std::count_if(rule.exactly_one_of.begin(), rule.exactly_one_of.end(), given) != 1) {
    refuse_key(path,
               fmt::format("give exactly one of {}", fmt::join(rule.exactly_one_of, " and ")));
  }
  return checked;
}

Json check_typed(const Json& value, const Rule& rule, const std::string& path) {
  const std::vector<std::string> types = rule.member_names();
  const std::string wanted = fmt::format("one of {}", fmt::join(types, ", "));
  if (rule.or_file && value.is_string()) return value;
  if (!value.is_object()) {
    refuse_value(
        value, path,
        fmt::format("{}an object whose \"type\" is {}", rule.or_file ? "a file, or " : "", wanted));
  }
  for (const auto& [key, content] : value.items()) {
    if (!same_word(key, "type")) continue;
    return check_object(
        value, *rule.find_member(check_choice(content, types, path + ".type", rule.hint)), path);
  }
  refuse_key(path + ".type", "missing; give " + wanted);
}

Json check_free_object(const Json& value, const std::string& path) {
  if (!value.is_object()) refuse_value(value, path, "an object in { }");
  return value;
}

Json check_single(const Json& value, const Rule& rule, const std::string& path) {
  switch (rule.kind) {
    case Rule::Kind::number:
      return rule.tunable && value.is_object() ? check_stand_in(value, rule, path)
                                               : check_number(value, rule.range, path);
    case Rule::Kind::choice:
      return check_choice(value, rule.choices, path);
    case Rule::Kind::text:
      if (!value.is_string()) refuse_value(value, path, "text in quotes");
      return value;
    case Rule::Kind::scalar:
      return check_scalar(value, rule, path);
    case Rule::Kind::size:
      if (!value.is_string()) return check_number(value, rule.range, path);
      if (!parse_size(value.get<std::string>()))
        refuse_value(value, path, "a size like 256 or \"640x480\"");
      return value;
    case Rule::Kind::object:
      return check_object(value, rule, path);
    case Rule::Kind::typed:
      return check_typed(value, rule, path);
    case Rule::Kind::profiles:
      if (value.is_object()) {
        for (const auto& [name, keys] : value.items())
          check_free_object(keys, member_path(path, name));
      }
      break;
    case Rule::Kind::anything:
      break;
  }
  return check_free_object(value, path);
}

Json check_key(const Json& value, const Rule& rule, const std::string& path) {
  if (!rule.listable || !value.is_array()) return check_single(value, rule, path);
  if (value.empty() && !rule.may_be_empty) refuse_key(path, "the list is empty; give a value");
  Json checked = Json::array();
  for (const Json& element : value) {
    checked.push_back(check_single(element, rule, fmt::format("{}[{}]", path, checked.size())));
  }
  return checked;
}

}  // namespace

Json check_config(const Json& config, const Rule& grammar) {
  // A later format's new keys would otherwise hide the real cause.
  if (config.contains("version") && config["version"].is_number() && config["version"] > 1) {
    refuse_key("version", "this release reads version 1; install a later elastica");
  }
  return check_key(config, grammar, "");
}

std::optional<Size> parse_size(const std::string& text) {
  const char* end = text.data() + text.size();
  Size size;
  const char* cross = std::from_chars(text.data(), end, size.cols).ptr;
  if (cross == end || (*cross != 'x' && *cross != 'X')) return std::nullopt;
  if (std::from_chars(cross + 1, end, size.rows).ptr != end) return std::nullopt;
  if (size.rows < 1 || size.cols < 1) return std::nullopt;
  return size;
}

}  // namespace elastica::experiments
