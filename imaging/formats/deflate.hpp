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

/// Far above any real metadata or padding; it stops a small file from filling the memory.
inline constexpr std::size_t most_inflated_bytes = 1 << 26;

/// For a stream whose size is not known. Empty if it is damaged, or holds more than `expected`
/// bytes and `most_inflated_bytes` together.
std::optional<std::string> inflated(std::string_view stream, std::size_t expected = 0);

std::uint32_t crc_of(std::string_view bytes);

}  // namespace elastica
