#include <elastica/image_io.hpp>

#include <fmt/core.h>

#include <algorithm>

#include <elastica/error.hpp>

#include "imaging/files.hpp"
#include "imaging/formats/codecs.hpp"
#include "imaging/text.hpp"

namespace elastica {
namespace {

using namespace std::string_view_literals;

enum class Format { png, jpeg, tiff, npy };

struct Codec {
  Format format;
  std::vector<std::string_view> signatures;
  std::vector<std::string_view> extensions;
  Raster (*decode)(std::string_view, Decode);
  std::string (*encode)(const Raster&);
};

const std::vector<Codec>& codecs() {
  static const std::vector<Codec> all = {
      {Format::png, {"\x89PNG"}, {".png"}, decode_png, encode_png},
      {Format::jpeg, {"\xFF\xD8\xFF"}, {".jpg", ".jpeg"}, decode_jpeg, encode_jpeg},
      {Format::tiff,
       {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv},
       {".tif", ".tiff"},
       decode_tiff,
       encode_tiff},
      {Format::npy, {"\x93NUMPY"}, {".npy"}, decode_npy, encode_npy},
  };
  return all;
}

const Codec& codec_by_content(std::string_view bytes) {
  for (const Codec& codec : codecs()) {
    for (const std::string_view signature : codec.signatures) {
      if (bytes.starts_with(signature)) return codec;
    }
  }
  throw InputError(bytes.empty() ? "the file is empty"
                                 : "not a PNG, JPEG, TIFF or .npy file; convert it to one of them");
}

const Codec& codec_by_extension(const std::filesystem::path& path) {
  const std::string extension = to_lower_case(path.extension().string());
  for (const Codec& codec : codecs()) {
    if (std::ranges::count(codec.extensions, extension) > 0) return codec;
  }
  throw InputError("the name must end in .png, .jpg, .jpeg, .tif, .tiff or .npy");
}

template <class Action>
auto naming_file(const std::filesystem::path& path, Action action) {
  try {
    return action();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", path.string(), error.what()));
  }
}

Raster decode_file(const std::filesystem::path& path, Decode extent) {
  const MappedFile file(path);
  return naming_file(path,
                     [&] { return codec_by_content(file.bytes()).decode(file.bytes(), extent); });
}

Depth nearest_depth(Format format, const Picture& picture) {
  if (format == Format::jpeg) return Depth::uint8;
  const bool png = format == Format::png;
  const bool packs_bits = png && picture.channels.size() == 1 && picture.alpha.empty();
  if (picture.depth < Depth::uint8 && !packs_bits) return Depth::uint8;
  return png ? std::min(picture.depth, Depth::uint16) : picture.depth;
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
  Raster raster = decode_file(path, Decode::header);
  if (raster.is_sideways()) std::swap(raster.rows, raster.cols);
  return {.rows = raster.rows, .cols = raster.cols, .colour = raster.is_colour()};
}

Picture read_picture(const std::filesystem::path& path) {
  return to_picture(decode_file(path, Decode::whole));
}

Image read_image(const std::filesystem::path& path) {
  Picture picture = read_picture(path);
  return picture.channels.size() == 1 ? std::move(picture.channels.front()) : luma(picture);
}

Mask read_mask(const std::filesystem::path& path) {
  Picture picture = read_picture(path);
  if (codec_by_content(MappedFile(path).bytes()).format == Format::jpeg) {
    picture.channels = {luma(picture)};
    const auto values = picture.channels.front().values();
    const double half = std::ranges::max(values) / 2;
    for (double& value : values) value = value > half ? 1 : 0;
  }
  return to_mask(picture);
}

void check_writable(const std::filesystem::path& path, const Picture& picture) {
  naming_file(path, [&] {
    const Format format = codec_by_extension(path).format;
    const auto& channels = picture.channels;
    const auto fits = [&](const Image& plane) { return plane.same_shape(channels.front()); };
    if ((channels.size() != 1 && channels.size() != 3) || !std::ranges::all_of(channels, fits) ||
        !(picture.alpha.empty() || fits(picture.alpha))) {
      throw InputError("a picture must have one or three channels, all of one size");
    }
    const auto is_clear = [](double alpha) { return alpha < 1; };
    if (format == Format::jpeg && std::ranges::any_of(picture.alpha.values(), is_clear)) {
      throw InputError("JPEG cannot hold the picture's transparency; write .png or .tif");
    }
    std::error_code unreachable;
    if (path.has_parent_path() && !is_directory(path.parent_path(), unreachable)) {
      throw InputError(fmt::format("there is no folder {}", path.parent_path().string()));
    }
    if (is_directory(path, unreachable)) throw InputError("it is a folder; name a file");
  });
}

Depth write_picture(const std::filesystem::path& path, const Picture& picture) {
  check_writable(path, picture);
  const Codec& codec = codec_by_extension(path);
  const Depth depth = nearest_depth(codec.format, picture);
  const bool with_alpha = !picture.alpha.empty() && codec.format != Format::jpeg;
  write_file(
      path, naming_file(path, [&] { return codec.encode(to_raster(picture, depth, with_alpha)); }));
  return depth;
}

void write_image(const std::filesystem::path& path, const Image& image) {
  const bool exact = to_lower_case(path.extension().string()) == ".npy";
  Picture picture{.channels = {}, .depth = exact ? Depth::float64 : Depth::uint8};
  picture.channels.push_back(image);
  write_picture(path, picture);
}

}  // namespace elastica
