#pragma once

#include <string>
#include <string_view>

#include "experiments/config/json.hpp"

namespace elastica::experiments {

/// Parses JSON with comments, in UTF-8, UTF-16 or UTF-32. Throws InputError for bad syntax, a
/// repeated key, or a text past the limits on size, nesting and number of values.
Json parse_document(std::string_view bytes);

/// Indented UTF-8 that ends in a newline.
std::string print_document(const Json& document);

}  // namespace elastica::experiments
