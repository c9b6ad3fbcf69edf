#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include <elastica/solver_table.hpp>

namespace elastica {

/// A solver that runs `file` in a process of its own, as docs/reference/protocol.md describes:
/// Python (.py), MATLAB or Octave (.m), or any executable. Its name is the file's stem, it takes
/// any keys, and its fingerprint follows the file and its helpers. Whatever goes wrong in the
/// process fails that run alone. Throws InputError if the file cannot be read or nothing is
/// installed to run it.
SolverEntry solver_from_file(const std::filesystem::path& file);

/// A key of a solver, and the values among which it is to be tuned.
struct DeclaredRange {
  std::string key;
  double low = 0;
  double high = 0;
};

/// What a solver in a file says of itself.
struct Declarations {
  std::vector<DeclaredRange> ranges;
  bool own_energy = false;  ///< It minimises a discretisation of its own, and not V.
};

/// Starts the solver, listens until it is ready, and ends it. One that fails meanwhile declares no
/// more, and its runs will say why. `cancelled` is polled, and true ends the wait. Throws
/// InputError as `solver_from_file` does, and for a bad range.
Declarations declarations_of(const std::filesystem::path& file,
                             const std::function<bool()>& cancelled = nullptr);

}  // namespace elastica
