#include <elastica/image_io.hpp>

#include <fmt/format.h>

#include <algorithm>

#include <elastica/error.hpp>

#include "imaging/files.hpp"
#include "imaging/formats/codecs.hpp"
#include "imaging/naming_file.hpp"
#include "imaging/text.hpp"

namespace elastica {
namespace {

std::vector<Raster> decode_file(const std::filesystem::path& path, Decoding decoding = {}) {
  const MappedFile file(path);
  std::vector<Raster> stack =
      naming_file(path, [&] { return decode_rasters(file.bytes(), decoding); });
  for (Raster& raster : stack) raster.metadata.file_name = path.filename().string();
  return stack;
}

template <class Slice>
Slice only_one(std::vector<Slice> stack, const std::filesystem::path& path) {
  if (stack.size() == 1) return std::move(stack.front());
  throw InputError(
      fmt::format("{}: it has {} pages or slices; save the one that is meant as a file of its own",
                  path.string(), stack.size()));
}

Mask raster_to_mask(Raster raster) {
  const bool lossy = raster.lossy;
  Picture picture = to_picture(std::move(raster));
  make_zero_black(picture);
  if (lossy) {
    picture.channels = {luma(picture)};
    const auto values = picture.channels.front().values();
    const double half = std::ranges::max(values) / 2;
    for (double& value : values) value = value > half ? 1 : 0;
  }
  return to_mask(picture);
}

}  // namespace

void check_size(std::int64_t rows, std::int64_t cols) {
  if (rows < 1 || cols < 1) throw InputError(fmt::format("a {}x{} image is empty", cols, rows));
  if (rows > max_pixels / cols) {
    throw InputError(
        fmt::format("a {}x{} image is too large: the limit is {} megapixels; crop or shrink it",
                    cols, rows, max_pixels / 1'000'000));
  }
}

ImageHeader read_header(const std::filesystem::path& path) {
  Raster raster = std::move(decode_file(path, {.header_only = true}).front());
  if (raster.is_sideways()) std::swap(raster.rows, raster.cols);
  return {.rows = raster.rows, .cols = raster.cols, .colour = raster.is_colour()};
}

Picture read_picture(const std::filesystem::path& path) {
  Picture picture = to_picture(only_one(decode_file(path), path));
  make_zero_black(picture);
  return picture;
}

std::vector<Picture> read_stack(const std::filesystem::path& path) {
  std::vector<Raster> rasters = decode_file(path);
  return naming_file(path, [&] { return to_pictures(std::move(rasters)); });
}

Image read_image(const std::filesystem::path& path) {
  Picture picture = read_picture(path);
  if (picture.bands.size() > 1) {
    throw InputError(fmt::format("{}: it has {} bands; save the one that is meant as a grey file",
                                 path.string(), picture.channels.size() + picture.bands.size()));
  }
  return picture.channels.size() == 1 ? std::move(picture.channels.front()) : luma(picture);
}

Mask read_mask(const std::filesystem::path& path) { return only_one(read_masks(path), path); }

std::vector<Mask> read_masks(const std::filesystem::path& path) {
  std::vector<Mask> masks;
  for (Raster& raster : decode_file(path)) masks.push_back(raster_to_mask(std::move(raster)));
  return masks;
}

void check_writable(const std::filesystem::path& path, const Picture& picture) {
  check_writable(path, std::span(&picture, 1));
}

void check_writable(const std::filesystem::path& path, std::span<const Picture> stack) {
  naming_file(path, [&] {
    check_encodable(path.extension().string(), stack);
    std::error_code unreachable;
    const std::filesystem::path folder = follow_links(path).parent_path();
    if (!folder.empty() && !is_directory(folder, unreachable)) {
      throw InputError(fmt::format("there is no folder {}", folder.string()));
    }
    if (is_directory(path, unreachable)) throw InputError("it is a folder; name a file");
    if (is_write_protected(path)) {
      throw InputError("it is read-only; give another name, or change its permissions");
    }
    if (!exists(path, unreachable) && is_write_protected(folder / ".")) {
      throw InputError("its folder is read-only; give another");
    }
  });
}

void check_replaceable(const std::filesystem::path& path, std::span<const Picture> stack) {
  for (const Picture& picture : stack) {
    if (!picture.metadata || picture.metadata->unread.empty()) continue;
    throw InputError(fmt::format("{}: writing over it would destroy {}; give another name",
                                 path.string(), picture.metadata->unread.front()));
  }
}

Depth write_picture(const std::filesystem::path& path, const Picture& picture) {
  return write_stack(path, std::span(&picture, 1)).depth;
}

WriteReport write_stack(const std::filesystem::path& path, std::span<const Picture> stack) {
  check_writable(path, stack);
  Encoded encoded = naming_file(path, [&] {
    return encode_pictures(path.extension().string(), stack, path.filename().string());
  });
  write_file(path, encoded.bytes);
  return std::move(encoded.report);
}

void write_image(const std::filesystem::path& path, const Image& image) {
  const bool exact = to_lower_case(path.extension().string()) == ".npy";
  Picture picture{.channels = {}, .depth = exact ? Depth::float64 : Depth::uint8};
  picture.channels.push_back(image);
  write_picture(path, picture);
}

}  // namespace elastica
