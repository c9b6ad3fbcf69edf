#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include <elastica/image.hpp>
#include <elastica/picture.hpp>

// Files are PNG, JPEG, TIFF, WebP, BMP, PNM or NumPy's .npy: recognised by content, written by
// extension in any letter case (docs/reference/formats.md). Reading throws InputError, naming the
// file. Writing replaces a file whole or not at all, and throws InputError for a bad name or
// std::system_error for, say, a full disk.

namespace elastica {

inline constexpr std::int64_t max_pixels = 100'000'000;
/// In all slices and channels of a file together.
inline constexpr std::int64_t max_samples = 1'000'000'000;

/// Throws InputError if an image of this size would be empty or have more than `max_pixels`.
void check_size(std::int64_t rows, std::int64_t cols);

struct ImageHeader {
  int rows = 0;
  int cols = 0;
  bool colour = false;
};

/// Decodes no pixels, so it is quick, and does not notice damage past the header.
ImageHeader read_header(const std::filesystem::path& path);

/// Upright, as the file's EXIF or TIFF orientation says. Floats are taken as they are. A stack
/// is refused.
Picture read_picture(const std::filesystem::path& path);

/// Every slice or page, without thumbnails and overviews. Most files are a stack of one.
std::vector<Picture> read_stack(const std::filesystem::path& path);

/// The picture's luma; `read_header` tells whether it was colour.
Image read_image(const std::filesystem::path& path);

/// See `to_mask`. A JPEG's zeros do not stay zero, so there the holes are the brighter half of its
/// range.
Mask read_mask(const std::filesystem::path& path);

/// One for each slice.
std::vector<Mask> read_masks(const std::filesystem::path& path);

/// Throws InputError unless the extension names a format that can hold the picture's channels
/// and the folder exists. Call it before long work.
void check_writable(const std::filesystem::path& path, const Picture& picture);
void check_writable(const std::filesystem::path& path, std::span<const Picture> stack);

/// Throws InputError if the stack's file, `path`, holds more than was read and is worth more than
/// metadata: layers, say, or a film. Call it before writing over that file.
void check_replaceable(const std::filesystem::path& path, std::span<const Picture> stack);

/// Writes at the picture's depth or the format's nearest, and returns that depth. Integers are
/// rounded and clipped.
Depth write_picture(const std::filesystem::path& path, const Picture& picture);

struct WriteReport {
  Depth depth = Depth::float64;      ///< Of the first slice, as written.
  std::vector<std::string> dropped;  ///< What the source file had and this one has not, by name.
};

/// As `write_picture`. The slices of a file from `read_stack` keep their layout.
WriteReport write_stack(const std::filesystem::path& path, std::span<const Picture> stack);

/// Exact (float64) as .npy; 8 bits, clipped to 0..1, in any other format.
void write_image(const std::filesystem::path& path, const Image& image);

}  // namespace elastica
