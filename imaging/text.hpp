#pragma once

#include <string>

namespace elastica {

/// ASCII only, whatever the locale.
inline std::string to_lower_case(std::string text) {
  for (char& letter : text) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return text;
}

}  // namespace elastica
