// The pixels come first and the directories last, so that the slices of an uncompressed stack lie
// in one piece, as ImageJ needs. Deflate gets no predictor: files would be smaller, but Debian's
// ImageJ ignores it and shows the differences as the picture.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "imaging/formats/codecs.hpp"
#include "imaging/formats/deflate.hpp"
#include "imaging/formats/samples/colour_spaces.hpp"
#include "imaging/formats/tiff/tiff_grid.hpp"
#include "imaging/metadata/exif.hpp"
#include "imaging/text.hpp"

namespace elastica {
namespace {

bool is_mask_page(const Tags& tags) {
  return integer_or(tags, TIFFTAG_SUBFILETYPE, 0) == FILETYPE_MASK;
}

/// The kinds that ImageJ opens rightly only if they are uncompressed. Tiles it never opens.
bool imagej_misreads_compressed(const Raster& raster, const TiffLayout& layout) {
  if (layout.tile_rows > 0) return false;
  const int bits = raster.type.bits;
  return bits == 1 || bits == 12 ||
         (bits == 16 && (raster.channels == 4 || (raster.channels == 3 && layout.planar)));
}

TiffGrid grid_to_write(std::span<const Raster> slices) {
  const Raster& raster = slices.front();
  const TiffLayout& layout = raster.metadata.layout;
  TiffGrid grid{.slices = layout.volume ? std::ssize(slices) : 1,
                .rows = raster.rows,
                .cols = raster.cols,
                .channels = raster.channels,
                .type = raster.type,
                .planar = layout.planar && raster.channels > 1,
                .tiled = layout.tile_rows > 0,
                .block_rows = layout.tile_rows,
                .block_cols = layout.tile_cols};
  if (grid.tiled) return grid;
  constexpr std::size_t strip_bytes = 1 << 18;
  grid.block_cols = grid.cols;
  grid.block_rows = layout.compressed
                        ? std::clamp<std::int64_t>(strip_bytes / grid.row_bytes(), 1, grid.rows)
                        : grid.rows;
  return grid;
}

void add_sample_tags(const Raster& raster, Tags& tags) {
  const TiffLayout& layout = raster.metadata.layout;
  const auto set = [&](int number, std::uint64_t value, std::size_t count = 1) {
    tags[number] = integer_tag(TIFF_SHORT, std::vector<std::uint64_t>(count, value));
  };
  tags[TIFFTAG_IMAGELENGTH] = integer_tag(TIFF_LONG, raster.rows);
  tags[TIFFTAG_IMAGEWIDTH] = integer_tag(TIFF_LONG, raster.cols);
  set(TIFFTAG_SAMPLESPERPIXEL, raster.channels);
  set(TIFFTAG_BITSPERSAMPLE, raster.type.bits, raster.channels);
  if (raster.type.kind != 'u') {
    set(TIFFTAG_SAMPLEFORMAT, raster.type.kind == 'f' ? SAMPLEFORMAT_IEEEFP : SAMPLEFORMAT_INT,
        raster.channels);
  }
  int photometric = raster.is_colour()     ? PHOTOMETRIC_RGB
                    : raster.white_is_zero ? PHOTOMETRIC_MINISWHITE
                                           : PHOTOMETRIC_MINISBLACK;
  if (layout.lab != Lab::none) {
    photometric = layout.lab == Lab::cie ? PHOTOMETRIC_CIELAB : PHOTOMETRIC_ICCLAB;
  }
  if (layout.lookup_table) photometric = PHOTOMETRIC_PALETTE;
  set(TIFFTAG_PHOTOMETRIC, is_mask_page(tags) ? PHOTOMETRIC_MASK : photometric);

  std::vector<std::uint64_t> extras(raster.channels - raster.colours, EXTRASAMPLE_UNSPECIFIED);
  if (raster.has_alpha()) {
    extras[raster.alpha - raster.colours] =
        layout.premultiplied ? EXTRASAMPLE_ASSOCALPHA : EXTRASAMPLE_UNASSALPHA;
  }
  if (!extras.empty()) tags[TIFFTAG_EXTRASAMPLES] = integer_tag(TIFF_SHORT, extras);

  // The old text stays if it means the same: programs compare it as text.
  const std::optional<double> old = parse_real(text_of(tags, gdal_no_data_tag));
  const bool same = old && raster.no_data &&
                    (*old == *raster.no_data || (std::isnan(*old) && std::isnan(*raster.no_data)) ||
                     (raster.type.kind == 'f' && std::abs(*old / *raster.no_data - 1) < 1e-7));
  if (raster.no_data && !same) {
    tags[gdal_no_data_tag] = text_tag(fmt::format("{}", *raster.no_data));
  }
}

/// Appends the pixels of one directory, and adds the tags that say where and how.
void append_tiff_pixels(std::span<const Raster> slices, TiffFlavour flavour, std::string& bytes,
                        Tags& tags) {
  const TiffLayout& layout = slices.front().metadata.layout;
  const TiffGrid grid = grid_to_write(slices);
  const SampleType type = grid.type;
  std::vector<std::uint64_t> offsets;
  std::vector<std::uint64_t> sizes;
  std::vector<unsigned char> stored;
  for (std::size_t first = 0; first < slices.size(); first += grid.slices) {
    grid.for_each_block([&](const TiffBlock& block) {
      stored.assign(grid.bytes_of(block), 0);
      const auto pack = [&](std::size_t at, unsigned char* samples, std::size_t count, int stride) {
        pack_samples(type, samples, count, &stored[at], stride);
        if (!type.is_packed()) reorder_bytes(&stored[at], count, type.bytes(), flavour.order);
      };
      grid.for_each_row(block, &slices[first], pack);
      const std::string_view plain = as_text(stored.data(), stored.size());
      const std::string packed = layout.compressed ? deflated(plain) : "";
      const std::string_view written = layout.compressed ? packed : plain;
      if (first == 0) {
        offsets.push_back(bytes.size());
        sizes.push_back(written.size());
      }
      bytes += written;
    });
  }

  const auto set = [&](int number, int tag_type, std::uint64_t value) {
    tags[number] = integer_tag(tag_type, value);
  };
  set(TIFFTAG_COMPRESSION, TIFF_SHORT,
      layout.compressed ? COMPRESSION_ADOBE_DEFLATE : COMPRESSION_NONE);
  set(TIFFTAG_PLANARCONFIG, TIFF_SHORT, grid.planar ? PLANARCONFIG_SEPARATE : PLANARCONFIG_CONTIG);
  if (layout.volume) set(TIFFTAG_IMAGEDEPTH, TIFF_LONG, grid.slices);
  if (layout.volume && grid.tiled) set(TIFFTAG_TILEDEPTH, TIFF_LONG, 1);
  if (grid.tiled) set(TIFFTAG_TILEWIDTH, TIFF_LONG, grid.block_cols);
  set(grid.tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP, TIFF_LONG, grid.block_rows);
  const int wide = flavour.big_tiff ? TIFF_LONG8 : TIFF_LONG;
  tags[grid.tiled ? TIFFTAG_TILEOFFSETS : TIFFTAG_STRIPOFFSETS] = integer_tag(wide, offsets);
  tags[grid.tiled ? TIFFTAG_TILEBYTECOUNTS : TIFFTAG_STRIPBYTECOUNTS] = integer_tag(wide, sizes);
}

/// A stack that has been cut or joined is no longer what its description and layout say.
void forget_old_stack(std::span<Raster> stack) {
  std::size_t size = 0;
  for (const Raster& raster : stack) size += is_mask_page(raster.metadata.tags) ? 0 : 1;
  for (Raster& raster : stack) {
    Metadata& metadata = raster.metadata;
    if (metadata.stack_size != size && metadata.stack_size != 1) {
      metadata.layout.volume = false;
      if (metadata.tags.erase(TIFFTAG_IMAGEDESCRIPTION) > 0) {
        metadata.skipped.emplace_back("the description of the old stack");
      }
    }
    // Slices that nothing announces would not be found, so each becomes a page.
    if (!metadata.layout.volume && !metadata.tags.contains(TIFFTAG_IMAGEDESCRIPTION)) {
      metadata.layout.slices = 1;
    }
  }
}

}  // namespace

void append_tiff_rasters(const Picture& picture, SampleType type, std::vector<Raster>& stack) {
  TiffLayout layout = picture.metadata ? picture.metadata->layout : TiffLayout{};
  // A caller may have changed the picture since it was read.
  const bool same_type = picture.metadata && type == picture.metadata->stored;
  if (!same_type || picture.channels.size() != 3) layout.lab = Lab::none;
  layout.lookup_table &= same_type && picture.channels.size() == 1;
  layout.premultiplied &= !picture.alpha.empty();
  const auto is_partial = [](double alpha) { return alpha != 0 && alpha != 1; };
  layout.alpha_is_page &=
      !picture.alpha.empty() && std::ranges::none_of(picture.alpha.values(), is_partial);

  const std::size_t place =
      picture.channels.size() + std::min<std::size_t>(layout.alpha_place, picture.bands.size());
  const int alpha = picture.alpha.empty() || layout.alpha_is_page ? -1 : static_cast<int>(place);
  if (layout.lab != Lab::none || layout.premultiplied) {
    Picture stored = picture;
    if (layout.lab != Lab::none) rgb_to_lab(stored.channels, *picture.metadata);
    if (layout.premultiplied) multiply_by_alpha(stored);
    stack.push_back(to_raster(stored, type, alpha));
  } else {
    stack.push_back(to_raster(picture, type, alpha));
  }
  layout.compressed &= !imagej_misreads_compressed(stack.back(), layout);
  stack.back().metadata.layout = layout;
  if (!layout.alpha_is_page) return;
  stack.push_back(to_raster({.channels = {picture.alpha}}, sample_type(Depth::uint1), -1));
  stack.back().metadata.tags[TIFFTAG_SUBFILETYPE] = integer_tag(TIFF_LONG, FILETYPE_MASK);
}

std::string encode_tiff(std::span<Raster> stack) {
  forget_old_stack(stack);
  std::vector<std::pair<std::span<Raster>, Tags>> pages;
  std::uint64_t size = 0;
  for (std::span<Raster> rest = stack; !rest.empty();) {
    Raster& first = rest.front();
    const auto slices =
        rest.first(std::min<std::size_t>(first.metadata.layout.slices, rest.size()));
    rest = rest.subspan(slices.size());
    if (!std::ranges::all_of(slices, [&](const Raster& slice) { return slice.is_like(first); })) {
      throw InputError("the slices of one volume must have one size and type");
    }
    Tags tags = take_tags(first.metadata);
    if (!first.profile.icc.empty()) {
      tags[TIFFTAG_ICCPROFILE] = {TIFF_UNDEFINED, std::exchange(first.profile.icc, "")};
    }
    add_sample_tags(first, tags);
    const TiffGrid grid = grid_to_write(slices);
    grid.for_each_block([&](const TiffBlock& block) {
      size += (grid.bytes_of(block) + 64) * (slices.size() / grid.slices);
    });
    for (const auto& [number, tag] : tags) size += tag.value.size() + 32;
    pages.emplace_back(slices, std::move(tags));
  }

  TiffFlavour flavour = stack.front().metadata.layout.flavour;
  flavour.big_tiff |= size > 0xF0000000;
  TagWriter writer(flavour);
  if (!stack.front().metadata.layout.compressed) writer.bytes.reserve(size + 1024);
  for (auto& [slices, tags] : pages) {
    append_tiff_pixels(slices, flavour, writer.bytes, tags);
    for (Raster& slice : slices) slice.samples.reset();
  }
  for (const auto& [slices, tags] : pages) writer.add(tags);
  return std::move(writer.bytes);
}

}  // namespace elastica
