#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

// Streams in zlib's format, by libdeflate, which is several times as fast as zlib.

namespace elastica {

std::string deflated(std::string_view bytes);

/// Returns the size; or nothing if the stream is damaged, fails its checksum or does not fit.
std::optional<std::size_t> inflate_into(std::string_view stream, std::span<unsigned char> target);

/// For metadata, whose size is not known. Empty if it is damaged or over 64 MB.
std::optional<std::string> inflated(std::string_view stream);

std::uint32_t crc_of(std::string_view bytes);

}  // namespace elastica
