#pragma once

#include <string_view>

#include "imaging/metadata/metadata.hpp"

namespace elastica {

/// OME-XML names the files that hold its pixels, and readers open those instead of the file that
/// they were given. This makes the description true of a file called `file_name`, or drops it.
void unlink_ome(Metadata& metadata, std::string_view file_name);

}  // namespace elastica
