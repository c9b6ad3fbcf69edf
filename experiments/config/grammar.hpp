#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include <elastica/solver_table.hpp>

#include "experiments/config/json.hpp"

namespace elastica::experiments {

inline constexpr int max_runs = 10'000;
inline constexpr int max_side = 65'536;
inline constexpr Range any_number = {.low = -std::numeric_limits<double>::infinity()};

/// What one key of a config may hold. The parser and the JSON Schema both follow from these.
struct Rule {
  enum class Kind {
    number,    ///< In `range`.
    choice,    ///< One of `choices`.
    text,      ///< Any string.
    scalar,    ///< A number, text, or true or false, which become 1 and 0.
    size,      ///< A number in `range`, or "WIDTHxHEIGHT".
    object,    ///< With the keys in `members`.
    typed,     ///< One of the objects in `members`, named by its key "type".
    anything,  ///< An object with any content.
    profiles,  ///< An object of objects.
  };

  std::string name;
  std::string description;
  Kind kind = Kind::text;
  Range range = {};
  std::vector<std::string> choices = {};
  std::vector<Rule> members = {};
  std::vector<std::string> exactly_one_of = {};  ///< Keys of an object.
  std::optional<ParameterValue> default_value = std::nullopt;
  bool required = false;
  bool listable = false;
  bool may_be_empty = false;  ///< As a list.
  bool tunable = false;
  bool borrowable = false;            ///< As {"same_as": label}.
  std::vector<Rule> other_keys = {};  ///< One rule, if an object takes keys that it does not list.
  bool or_file = false;               ///< Text may stand in place of a typed object.
  std::string hint = {};              ///< For an unknown type.

  std::vector<std::string> member_names() const;
  const Rule* find_member(const std::string& word) const;
};

/// The solvers that a caller adds to those of the table.
using OutsideSolvers = std::vector<SolverEntry>;

const Rule& config_grammar();

/// Throws InputError if two solvers have one name.
Rule config_grammar(const OutsideSolvers& outside);

/// The config with its keys and choices in their standard spelling. Throws InputError, giving the
/// path of the key at fault and what it may hold.
Json check_config(const Json& config, const Rule& grammar = config_grammar());

/// The starts that are not files.
std::vector<std::string> start_names();

using Size = Shape;

/// From "WIDTHxHEIGHT".
std::optional<Size> parse_size(const std::string& text);

}  // namespace elastica::experiments
