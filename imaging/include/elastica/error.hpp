#pragma once

#include <stdexcept>

namespace elastica {

/// Bad input from the user. The message names what is wrong and the cure.
class InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

}  // namespace elastica
