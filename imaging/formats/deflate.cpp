#include "imaging/formats/deflate.hpp"

#include <libdeflate.h>

#include <new>

namespace elastica {
namespace {

// Higher levels take far longer.
constexpr int deflate_level = 1;

libdeflate_result try_inflate(std::string_view stream, void* target, std::size_t& size) {
  libdeflate_decompressor* decompressor = libdeflate_alloc_decompressor();
  if (!decompressor) throw std::bad_alloc();
  const libdeflate_result result =
      libdeflate_zlib_decompress(decompressor, stream.data(), stream.size(), target, size, &size);
  libdeflate_free_decompressor(decompressor);
  return result;
}

}  // namespace

std::string deflated(std::string_view bytes) {
  std::string stream(libdeflate_zlib_compress_bound(nullptr, bytes.size()), '\0');
  libdeflate_compressor* compressor = libdeflate_alloc_compressor(deflate_level);
  if (!compressor) throw std::bad_alloc();
  stream.resize(libdeflate_zlib_compress(compressor, bytes.data(), bytes.size(), stream.data(),
                                         stream.size()));
  libdeflate_free_compressor(compressor);
  return stream;
}

std::optional<std::size_t> inflate_into(std::string_view stream, std::span<unsigned char> target) {
  std::size_t size = target.size();
  if (try_inflate(stream, target.data(), size) != LIBDEFLATE_SUCCESS) return std::nullopt;
  return size;
}

std::optional<std::string> inflated(std::string_view stream, std::size_t expected) {
  for (std::size_t spare = 1 << 10; spare <= most_inflated_bytes; spare *= 4) {
    std::string bytes(expected + spare, '\0');
    std::size_t size = bytes.size();
    const libdeflate_result result = try_inflate(stream, bytes.data(), size);
    if (result == LIBDEFLATE_SUCCESS) return bytes.substr(0, size);
    if (result != LIBDEFLATE_INSUFFICIENT_SPACE) break;
  }
  return std::nullopt;
}

std::uint32_t crc_of(std::string_view bytes) {
  return libdeflate_crc32(0, bytes.data(), bytes.size());
}

}  // namespace elastica
