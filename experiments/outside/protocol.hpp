#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace elastica::outside {

/// What an outside solver did wrong. It fails that run.
class SolverFault : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// One line from a solver; docs/reference/protocol.md has the protocol.
struct Request {
  enum class Kind {
    operators,
    range,
    own_energy,
    ready,
    iterate,
    energy,
    gradient,
    apply,
    adjoint,
    skip,
    done
  };

  Kind kind = Kind::done;
  std::optional<double> seconds = std::nullopt;  ///< Finite, and not negative.
  long energies = 0;
  long gradients = 0;
  std::string reason = {};
  std::string range = {};  ///< The words after `range`, unchecked.
};

/// Throws SolverFault, quoting the line.
Request parse_request(std::string_view line);

/// The last lines of any bytes, as one short line of valid UTF-8 without control characters.
std::string output_tail(std::string_view output);

}  // namespace elastica::outside
