#pragma once

#include <string>
#include <string_view>

#include "experiments/output/table.hpp"

namespace elastica::experiments {

/// RFC 4180. Text that a spreadsheet would take for a formula gets a leading apostrophe.
std::string to_csv(const Table& table);

/// Undoes `to_csv`, but text that spells a number comes back as that number.
Table from_csv(std::string_view text);

}  // namespace elastica::experiments
