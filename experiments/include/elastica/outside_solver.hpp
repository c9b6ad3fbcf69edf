#pragma once

#include <filesystem>

#include <elastica/solver_table.hpp>

namespace elastica {

/// A solver that runs `file` in a process of its own, as docs/reference/protocol.md describes:
/// Python (.py), MATLAB or Octave (.m), or any executable. Its name is the file's stem, it takes
/// any keys, and its fingerprint follows the file and its helpers. Whatever goes wrong in the
/// process fails that run alone. Throws InputError if the file cannot be read or nothing is
/// installed to run it.
SolverEntry solver_from_file(const std::filesystem::path& file);

}  // namespace elastica
