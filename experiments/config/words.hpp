#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace elastica::experiments {

/// Equal but for letter case, spaces at the ends, and the choice of '-', '_' or ' '.
bool same_word(std::string_view a, std::string_view b);

/// The entry of `known` that is the same word.
std::optional<std::string> find_word(std::string_view word, const std::vector<std::string>& known);

/// Such as `Did you mean "tau"? Allowed: type, tau.`
std::string suggest(std::string_view word, const std::vector<std::string>& known);

}  // namespace elastica::experiments
