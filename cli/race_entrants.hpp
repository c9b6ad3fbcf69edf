#pragma once

#include <map>
#include <string>
#include <vector>

#include <elastica/outside_solver.hpp>

namespace elastica::cli {

/// A user's solver in a race.
struct Entrant {
  SolverEntry solver;
  Declarations declared = {};                     ///< Without the ranges of fixed keys.
  std::map<std::string, std::string> fixed = {};  ///< Values by key, as `--set` gave them.

  /// Overrides that fix its keys in the solver at `place` of a config, such as "solvers.0".
  std::vector<std::string> fixing(const std::string& place) const;

  /// Those, and overrides that have the other declared keys tuned.
  std::vector<std::string> tuning(const std::string& place) const;

  /// Its place in the lists of a config's problems. Throws InputError if its name cannot be one.
  std::string place_in_problems() const;
};

/// Applies "KEY=VALUE" or "SOLVER.KEY=VALUE". Throws InputError.
void fix_key(std::vector<Entrant>& entrants, const std::string& assignment);

/// The built-in solvers race with continuation where it helps them, so the user's may have it too.
void enter_again_with_continuation(std::vector<Entrant>& entrants);

}  // namespace elastica::cli
