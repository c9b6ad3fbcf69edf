#pragma once

#include <nlohmann/json_fwd.hpp>

namespace elastica::experiments {

/// Keys keep their written order, which is the order of a grid's axes.
using Json = nlohmann::ordered_json;

}  // namespace elastica::experiments
