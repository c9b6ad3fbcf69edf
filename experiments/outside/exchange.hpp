#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include <elastica/solver_table.hpp>

#include "experiments/outside/process.hpp"

namespace elastica::outside {

/// The private folder through which we talk to one solver process: arrays as files, and lines
/// through the named pipes `requests` and `answers`. It is removed with this object.
class Exchange {
 public:
  /// Throws std::system_error.
  Exchange();
  ~Exchange();
  Exchange(const Exchange&) = delete;
  Exchange& operator=(const Exchange&) = delete;

  const std::filesystem::path& folder() const { return folder_; }

  /// Writes problem.json and the arrays that docs/reference/protocol.md lists.
  void pose(const Problem& problem, const Image& start, const Parameters& keys, int threads) const;

  void write_array(const char* name, const Image& values) const;

  /// Throws SolverFault unless the file holds floats in that shape.
  Image read_array(const char* name, Shape shape) const;

  int requests() const { return requests_.number(); }

  /// The solver's next line, if it has sent one.
  std::optional<std::string> take_line();

  /// What it has sent since the last whole line.
  const std::string& unfinished_line() const { return received_; }

  /// Throws SolverFault if the solver has long stopped reading.
  void answer(std::string_view line) const;

 private:
  std::filesystem::path folder_;
  Descriptor requests_;
  Descriptor answers_;
  std::string received_;
};

}  // namespace elastica::outside
