#pragma once

#include <string_view>

#include <elastica/image.hpp>

namespace elastica {

/// Throws InputError, naming `subject` and the pixel, for a NaN or an infinity outside `ignored`.
void check_finite(const Image& image, std::string_view subject, const Mask& ignored = {});

}  // namespace elastica
