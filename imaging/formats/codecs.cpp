#include "imaging/formats/codecs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <elastica/error.hpp>

#include "imaging/metadata/ome.hpp"
#include "imaging/metadata/previews.hpp"
#include "imaging/text.hpp"

namespace elastica {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view bytes;
  std::size_t offset = 0;

  bool starts(std::string_view file) const {
    return file.size() >= offset && file.substr(offset).starts_with(bytes);
  }
};

struct FormatReader {
  std::string_view name;
  std::vector<Signature> signatures;
  std::vector<Raster> (*decode)(std::string_view, Decoding&) = nullptr;
};

template <Raster (*decode)(std::string_view, Decoding&)>
std::vector<Raster> stack_of_one(std::string_view bytes, Decoding& decoding) {
  std::vector<Raster> stack;
  stack.push_back(decode(bytes, decoding));
  return stack;
}

/// Those with no decoder are here to be refused by name.
const FormatReader& reader_for(std::string_view bytes) {
  static const std::vector<FormatReader> readers = {
      {"PNG", {{"\x89PNG"}}, stack_of_one<decode_png>},
      {"JPEG", {{"\xFF\xD8\xFF"}}, stack_of_one<decode_jpeg>},
      {"camera raw",
       {{"II*\0\x10\0\0\0CR"sv}, {"IIRO"}, {"IIU\0"sv}, {"FUJIFILM"}, {"ftypcrx", 4}}},
      {"TIFF", {{"II*\0"sv}, {"MM\0*"sv}, {"II+\0"sv}, {"MM\0+"sv}}, decode_tiff},
      {"NumPy", {{"\x93NUMPY"}}, decode_npy},
      {"WebP", {{"WEBP", 8}}, stack_of_one<decode_webp>},
      {"BMP", {{"BM"}}, stack_of_one<decode_bmp>},
      {"PNM", {{"P1"}, {"P2"}, {"P3"}, {"P4"}, {"P5"}, {"P6"}, {"P7"}, {"Pf"}, {"PF"}}, decode_pnm},
      {"GIF", {{"GIF8"}}},
      {"AVIF", {{"ftypavi", 4}}},
      {"HEIC (HEIF)", {{"ftyphe", 4}, {"ftypmif1", 4}, {"ftypmsf1", 4}}},
      {"video", {{"ftyp", 4}, {"AVI ", 8}, {"\x1A\x45\xDF\xA3"}}},
      {"JPEG XL", {{"\xFF\x0A"}, {"JXL ", 4}}},
      {"JPEG 2000", {{"jP  ", 4}, {"\xFF\x4F\xFF\x51"}}},
      {"Photoshop (PSD)", {{"8BPS"}}},
      {"GIMP (XCF)", {{"gimp xcf"}}},
      {"OpenEXR", {{"v/1\x01"}}},
      {"Radiance HDR", {{"#?RADIANCE"}, {"#?RGBE"}}},
      {"DICOM", {{"DICM", 128}}},
      {"FITS", {{"SIMPLE  ="}}},
      {"HDF5", {{"\x89HDF"}}},
      {"MATLAB", {{"MATLAB "}}},
      {"PDF", {{"%PDF"}}},
      {"SVG, XML or HTML", {{"<svg"}, {"<?xml"}, {"<!DOCTYPE"}, {"<!doctype"}, {"<html"}}},
      {"zip or .npz", {{"PK\x03\x04"}}},
      {"gzip", {{"\x1F\x8B"}}},
      {"Git LFS pointer", {{"version https://git-lfs"}}}};
  if (bytes.empty()) throw InputError("the file is empty");
  constexpr std::string_view supported = "PNG, JPEG, TIFF, WebP, BMP, PNM or .npy";
  for (const FormatReader& reader : readers) {
    const auto matches = [&](const Signature& signature) { return signature.starts(bytes); };
    if (std::ranges::none_of(reader.signatures, matches)) continue;
    if (reader.decode) return reader;
    throw InputError(
        fmt::format("{} files cannot be read; convert it to {}", reader.name, supported));
  }
  throw InputError(fmt::format("not a {} file; convert it to one of them", supported));
}

/// What a format holds beside one grey picture.
enum Holds { holds_colour = 1, holds_alpha = 2, holds_bands = 4, holds_stacks = 8, holds_all = 15 };

struct FormatWriter {
  std::string_view name;
  std::vector<std::string_view> extensions;
  int holds;
  Depth least;  ///< Depths under 8 bits are for plain grey alone.
  Depth most;
  std::string (*encode)(std::span<Raster>);
};

template <std::string (*encode)(Raster&)>
std::string only_slice(std::span<Raster> stack) {
  return encode(stack.front());
}

/// With `kind` 0, the plainest that will do.
template <char kind>
std::string pnm_sequence(std::span<Raster> stack) {
  std::string bytes;
  for (Raster& raster : stack) {
    const char plainest = raster.is_colour()                    ? '6'
                          : raster.type.depth() == Depth::uint1 ? '4'
                                                                : '5';
    bytes += encode_pnm(raster, kind != 0 ? kind : plainest);
  }
  return bytes;
}

const FormatWriter& writer_for(std::string_view extension) {
  using enum Depth;
  constexpr int rgba = holds_colour | holds_alpha;
  constexpr int rgb_stacks = holds_colour | holds_stacks;
  static const std::vector<FormatWriter> writers = {
      {"PNG", {".png"}, rgba, uint1, uint16, only_slice<encode_png>},
      {"JPEG", {".jpg", ".jpeg", ".jfif"}, holds_colour, uint8, uint8, only_slice<encode_jpeg>},
      {"TIFF", {".tif", ".tiff"}, holds_all, uint1, float64, encode_tiff},
      {"NumPy", {".npy"}, holds_all, uint8, float64, encode_npy},
      {"WebP", {".webp"}, rgba, uint8, uint8, only_slice<encode_webp>},
      {"BMP", {".bmp"}, rgba, uint1, uint8, only_slice<encode_bmp>},
      {"PNM", {".pbm"}, holds_stacks, uint1, uint1, pnm_sequence<'4'>},
      {"PNM", {".pgm"}, holds_stacks, uint8, uint16, pnm_sequence<'5'>},
      {"PNM", {".ppm"}, rgb_stacks, uint8, uint16, pnm_sequence<'6'>},
      {"PNM", {".pnm"}, rgb_stacks, uint1, uint16, pnm_sequence<0>},
      {"PNM", {".pam"}, rgba | holds_stacks, uint1, uint16, pnm_sequence<'7'>},
      {"PNM", {".pfm"}, holds_colour, float32, float32, pnm_sequence<'f'>}};
  const std::string lower = to_lower_case(std::string(extension));
  for (const FormatWriter& writer : writers) {
    if (std::ranges::count(writer.extensions, lower) > 0) return writer;
  }
  throw InputError(
      "the name must end in .png, .jpg, .jpeg, .tif, .tiff, .webp, .bmp, .pbm, .pgm, .ppm, .pnm, "
      ".pam, .pfm or .npy");
}

SampleType type_to_write(const FormatWriter& writer, const Picture& picture) {
  // Only TIFF and PNM have types that no `Depth` names, and each keeps its own.
  const bool own = picture.metadata && picture.metadata->format == writer.name;
  const bool odd_types =
      writer.name == "TIFF" || (writer.name == "PNM" && writer.most == Depth::uint16);
  if (own && odd_types && picture.depth <= writer.most) return stored_type(picture);

  const bool plain_grey =
      picture.channels.size() == 1 && picture.alpha.empty() && picture.bands.empty();
  const Depth least = plain_grey ? writer.least : std::max(writer.least, Depth::uint8);
  return sample_type(std::min(std::max(picture.depth, least), writer.most));
}

bool has_nan(const Image& plane) {
  return std::ranges::any_of(plane.values(), [](double value) { return std::isnan(value); });
}

Raster plain_raster(const FormatWriter& writer, const Picture& picture, SampleType type) {
  const auto last = static_cast<int>(picture.channels.size() + picture.bands.size());
  const int alpha = writer.holds & holds_alpha && !picture.alpha.empty() ? last : -1;
  Raster raster;
  if (picture.white_is_zero) {
    Picture shown = picture;
    make_zero_black(shown);
    raster = to_raster(shown, type, alpha);
    if (shown.white_is_zero) raster.metadata.skipped.emplace_back("the mark that zero is white");
  } else {
    raster = to_raster(picture, type, alpha);
  }
  Metadata& metadata = raster.metadata;
  if (type.depth() < Depth::float32 && picture.depth >= Depth::float32 &&
      std::ranges::any_of(picture.channels, has_nan)) {
    metadata.skipped.emplace_back("NaN (now 0)");
  }
  if (!picture.bands.empty()) metadata.skipped.emplace_back("the kinds of the bands");
  if (metadata.layout.lab != Lab::none) metadata.skipped.emplace_back("CIELAB (now sRGB)");
  if (!Resolution::in(metadata.tags)) {  // Then its tags say nothing.
    for (const int number : {TIFFTAG_XRESOLUTION, TIFFTAG_YRESOLUTION, TIFFTAG_RESOLUTIONUNIT}) {
      metadata.tags.erase(number);
    }
  }
  // What tifffile notes for itself, and would be untrue of another file.
  const std::string description = text_of(metadata.tags, TIFFTAG_IMAGEDESCRIPTION);
  if (description.starts_with("{\"shape\": [") && description.find(']') + 2 == description.size()) {
    metadata.tags.erase(TIFFTAG_IMAGEDESCRIPTION);
  }
  if (text_of(metadata.tags, TIFFTAG_SOFTWARE) == "tifffile.py") {
    metadata.tags.erase(TIFFTAG_SOFTWARE);
  }
  return raster;
}

void check_planes(const Picture& picture) {
  const auto& channels = picture.channels;
  const auto fits = [&](const Image& plane) { return plane.same_shape(channels.front()); };
  if ((channels.size() != 1 && channels.size() != 3) || !std::ranges::all_of(channels, fits) ||
      !std::ranges::all_of(picture.bands, fits) ||
      !(picture.alpha.empty() || fits(picture.alpha))) {
    throw InputError("a picture must have one or three channels, all of one size");
  }
}

}  // namespace

void Decoding::admit(const Raster& raster, std::int64_t slices) {
  // A slice costs some memory however small it is.
  const auto each = std::max<std::int64_t>(raster.pixels() * raster.channels, 1024);
  if (slices > samples_left / each) {
    throw InputError(fmt::format(
        "the file is too large: the limit is {} million samples in all slices and bands; split it",
        max_samples / 1'000'000));
  }
  samples_left -= slices * each;
}

std::vector<Raster> decode_rasters(std::string_view bytes, Decoding decoding) {
  const FormatReader& reader = reader_for(bytes);
  std::vector<Raster> stack = reader.decode(bytes, decoding);
  for (Raster& raster : stack) {
    raster.metadata.format = reader.name;
    raster.metadata.stack_size = stack.size();
    if (!decoding.header_only) drop_hidden_previews(raster.metadata);
  }
  return stack;
}

std::vector<Picture> decode_pictures(std::string_view bytes, std::int64_t sample_limit) {
  return to_pictures(decode_rasters(bytes, {.samples_left = sample_limit}));
}

void check_encodable(std::string_view extension, std::span<const Picture> stack) {
  const FormatWriter& writer = writer_for(extension);
  const auto require = [&](Holds part, std::string_view what, std::string_view cure) {
    if (writer.holds & part) return;
    throw InputError(fmt::format("{} cannot hold {}; write {}",
                                 writer.name == "PNM" ? extension : writer.name, what, cure));
  };
  if (stack.empty()) throw InputError("there is no picture to write");
  if (stack.size() > 1) {
    require(holds_stacks, fmt::format("a stack of {} pages or slices", stack.size()), ".tif");
  }
  for (const Picture& picture : stack) {
    check_planes(picture);
    if (picture.channels.size() > 1) require(holds_colour, "colour", ".ppm or .png");
    if (!picture.bands.empty()) require(holds_bands, "the picture's extra bands", ".tif");
    if (std::ranges::any_of(picture.alpha.values(), [](double alpha) { return alpha < 1; })) {
      require(holds_alpha, "the picture's transparency", ".png or .tif");
    }
  }
}

Encoded encode_pictures(std::string_view extension, std::span<const Picture> stack,
                        std::string_view file_name) {
  check_encodable(extension, stack);
  const FormatWriter& writer = writer_for(extension);
  std::vector<Raster> rasters;
  for (const Picture& picture : stack) {
    const SampleType type = type_to_write(writer, picture);
    if (writer.name == "TIFF") {
      append_tiff_rasters(picture, type, rasters);
    } else {
      rasters.push_back(plain_raster(writer, picture, type));
    }
  }
  for (Raster& raster : rasters) unlink_ome(raster.metadata, file_name);
  Encoded encoded{writer.encode(rasters), {rasters.front().type.depth(), {}}};
  for (Raster& raster : rasters) {
    name_leftovers(raster.metadata, raster.profile, encoded.report.dropped);
  }
  return encoded;
}

}  // namespace elastica
