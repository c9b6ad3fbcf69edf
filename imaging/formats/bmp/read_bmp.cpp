// Windows bitmaps: every version of the header, palettes, run lengths and bit fields.

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "imaging/formats/codecs.hpp"

namespace elastica {
namespace {

enum BmpCoding {
  bmp_plain = 0,
  bmp_runs8 = 1,
  bmp_runs4 = 2,
  bmp_fields = 3,
  bmp_alpha_fields = 6
};

struct BmpHeader {
  std::int64_t rows = 0;
  std::int64_t cols = 0;
  bool top_down = false;
  int bits = 0;
  std::uint64_t coding = bmp_plain;
  std::array<std::uint32_t, 4> masks{};  ///< Red, green, blue, alpha.
  std::vector<std::array<unsigned char, 3>> palette;
  std::uint64_t start = 0;  ///< Of the pixels.

  std::size_t stride() const { return (cols * bits + 31) / 32 * 4; }
  std::uint64_t row_start(int r) const { return start + (top_down ? r : rows - 1 - r) * stride(); }
};

void read_bmp_masks(const CheckedBytes& file, std::uint64_t size, BmpHeader& header) {
  constexpr std::uint64_t os2_size = 64;  // It has other fields in the place of the masks.
  const bool states_alpha = (size >= 56 && size != os2_size) || header.coding == bmp_alpha_fields;
  auto& masks = header.masks;
  if (header.coding != bmp_plain) {
    for (int k = 0; k < 3; ++k) masks[k] = file.number(54 + 4 * k, 4);
  } else if (header.bits == 16) {
    masks = {0x7C00, 0x3E0, 0x1F, 0};
  } else {
    masks = {0xFF0000, 0xFF00, 0xFF, 0};
  }
  if (!states_alpha || (header.coding == bmp_plain && header.bits != 32)) return;
  const std::uint64_t alpha = file.number(66, 4);
  const bool has_room =
      alpha >> header.bits == 0 && (alpha & (masks[0] | masks[1] | masks[2])) == 0;
  if (has_room) masks[3] = alpha;
}

BmpHeader read_bmp_header(const CheckedBytes& file, Raster& raster) {
  BmpHeader header;
  header.start = file.number(10, 4);
  const std::uint64_t size = file.number(14, 4);
  const bool core = size == 12;
  if (!core && (size < 16 || size > 124)) file.fail("its header is of no known kind");
  const auto field = [&](std::uint64_t offset) {
    return offset + 4 <= size ? file.number(14 + offset, 4) : 0;
  };
  const auto side = [&](int k) -> std::int64_t {
    if (core) return static_cast<std::int64_t>(file.number(18 + 2 * k, 2));
    return static_cast<std::int32_t>(field(4 + 4 * k));
  };
  header.cols = side(0);
  header.top_down = side(1) < 0;
  header.rows = std::abs(side(1));
  header.bits = static_cast<int>(file.number(core ? 24 : 28, 2));
  header.coding = field(16);
  raster.set_size(header.rows, header.cols);

  const int bits = header.bits;
  const bool indexed = bits == 1 || bits == 2 || bits == 4 || bits == 8;
  const bool fields = (header.coding == bmp_fields || header.coding == bmp_alpha_fields) &&
                      (bits == 16 || bits == 32);
  const bool runs =
      (header.coding == bmp_runs8 && bits == 8) || (header.coding == bmp_runs4 && bits == 4);
  const bool plain =
      header.coding == bmp_plain && (indexed || (bits % 8 == 0 && bits >= 16 && bits <= 32));
  if (!plain && !fields && !runs) {
    throw InputError("a BMP of " + std::to_string(bits) + " bits with compression " +
                     std::to_string(header.coding) + " cannot be read; convert it to PNG");
  }
  if (!indexed) read_bmp_masks(file, size, header);
  const std::uint64_t entry = core ? 3 : 4;
  const std::uint64_t colours = !indexed ? 0 : field(32) > 0 ? field(32) : 256;
  for (std::uint64_t k = 0, at = 14 + size;
       k < colours && k >> bits == 0 && at + entry <= header.start; ++k, at += entry) {
    const unsigned char* bgr = as_bytes(file.at(at, 3));
    header.palette.push_back({bgr[2], bgr[1], bgr[0]});
  }

  raster.metadata.resolution =
      Resolution::per_metre(static_cast<double>(field(24)), static_cast<double>(field(28)));
  if (size == 124 && file.at(70, 4) == "DEBM") {
    raster.profile.icc = file.at(14 + field(112), field(116));
  }
  if (size >= 108 && field(56) == 0 && field(60) != 0) {
    raster.metadata.skipped.emplace_back("the colour space");
  }
  return header;
}

/// Pixels that the runs skip have index 0.
std::vector<unsigned char> expand_bmp_runs(const CheckedBytes& file, const BmpHeader& header) {
  std::vector<unsigned char> indices(header.rows * header.cols);
  std::int64_t x = 0;
  std::int64_t y = 0;
  const auto put = [&](std::uint64_t byte, std::uint64_t k) {
    // Some writers code a row's padding too.
    if (y >= header.rows || x >= header.cols + 8) file.fail("a run leaves the picture");
    const std::int64_t row = header.top_down ? y : header.rows - 1 - y;
    const std::uint64_t index = header.bits == 8 ? byte : byte >> (k % 2 == 0 ? 4 : 0) & 15;
    if (x < header.cols) indices[row * header.cols + x] = static_cast<unsigned char>(index);
    ++x;
  };
  for (std::uint64_t at = header.start; y < header.rows;) {
    const std::uint64_t count = file.number(at++, 1);
    const std::uint64_t value = file.number(at++, 1);
    if (count > 0) {
      for (std::uint64_t k = 0; k < count; ++k) put(value, k);
    } else if (value == 0) {
      x = 0;
      ++y;
    } else if (value == 1) {
      break;
    } else if (value == 2) {
      x += static_cast<std::int64_t>(file.number(at++, 1));
      y += static_cast<std::int64_t>(file.number(at++, 1));
    } else {
      for (std::uint64_t k = 0; k < value; ++k) put(file.number(at + k * header.bits / 8, 1), k);
      at += (value * header.bits + 15) / 16 * 2;
    }
  }
  return indices;
}

void read_bmp_indices(const CheckedBytes& file, const BmpHeader& header, Raster& raster) {
  std::vector<unsigned char> indices;
  if (header.coding == bmp_plain) {
    indices.resize(raster.pixels());
    for (int r = 0; r < raster.rows; ++r) {
      unpack_samples({'u', header.bits}, as_bytes(file.all) + header.row_start(r), raster.cols,
                     &indices[r * header.cols]);
    }
  } else {
    indices = expand_bmp_runs(file, header);
  }
  unsigned char* target = raster.samples.get();
  for (const unsigned char index : indices) {
    if (index >= header.palette.size()) file.fail("a pixel is outside the palette");
    for (int k = 0; k < raster.channels; ++k) {
      *target++ = header.palette[index][k] >> (8 - raster.type.bits);
    }
  }
}

void read_bmp_fields(const CheckedBytes& file, const BmpHeader& header, Raster& raster) {
  const std::size_t size = header.bits / 8;
  const auto white = static_cast<std::uint64_t>(raster.type.white());
  for (int k = 0; k < raster.channels; ++k) {
    const std::uint32_t mask = header.masks[k];
    const int shift = mask == 0 ? 0 : std::countr_zero(mask);
    const std::uint64_t most = std::max(mask >> shift, 1U);
    for (int r = 0; r < raster.rows; ++r) {
      const std::string_view row = file.all.substr(header.row_start(r));
      for (int c = 0; c < raster.cols; ++c) {
        std::uint64_t value = (load_unsigned({&row[c * size], size}, file.order) & mask) >> shift;
        if (most != white) value = (value * white + most / 2) / most;
        const std::size_t index = static_cast<std::size_t>(c) * raster.channels + k;
        const auto sample = static_cast<std::uint16_t>(value);
        if (white == 255) raster.row(r)[index] = static_cast<unsigned char>(sample);
        if (white != 255) std::memcpy(raster.row(r) + 2 * index, &sample, 2);
      }
    }
  }
}

/// Whether the fourth byte of every pixel of 32 bits is `value`.
bool is_fourth_byte_always(char value, std::string_view pixels) {
  for (std::size_t i = 3; i < pixels.size(); i += 4) {
    if (pixels[i] != value) return false;
  }
  return true;
}

/// The fourth byte of a plain pixel is spare, unless the header calls it alpha and it is in use.
void judge_fourth_byte(std::string_view pixels, Raster& raster) {
  if (is_fourth_byte_always('\0', pixels)) {
    raster.set_channels(3);
  } else if (!raster.has_alpha() && !is_fourth_byte_always('\xFF', pixels)) {
    // Pillow and others do put alpha there, with nothing to tell it from rubbish.
    raster.metadata.unread.emplace_back("the spare fourth byte of each pixel");
  }
}

}  // namespace

Raster decode_bmp(std::string_view bytes, Decoding& decoding) {
  const CheckedBytes file{bytes, "BMP"};
  Raster raster;
  const BmpHeader header = read_bmp_header(file, raster);
  const bool indexed = header.bits <= 8;
  const auto is_grey = [](const auto& rgb) { return rgb[0] == rgb[1] && rgb[1] == rgb[2]; };
  const auto is_pure = [](const auto& rgb) { return rgb[0] == 0 || rgb[0] == 255; };
  const bool grey = indexed && std::ranges::all_of(header.palette, is_grey);
  raster.set_channels(grey ? 1 : header.masks[3] != 0 ? 4 : 3);
  if (grey && header.bits == 1 && std::ranges::all_of(header.palette, is_pure)) {
    raster.type.bits = 1;
  }
  if (std::ranges::any_of(header.masks, [](auto mask) { return std::popcount(mask) > 8; })) {
    raster.type.bits = 16;
  }
  if (decoding.header_only) return raster;

  if (header.coding != bmp_runs8 && header.coding != bmp_runs4) {
    // The last row can do without its padding.
    const std::string_view pixels = file.at(
        header.start, (header.rows - 1) * header.stride() + (header.cols * header.bits + 7) / 8);
    if (header.coding == bmp_plain && header.bits == 32) judge_fourth_byte(pixels, raster);
  }
  decoding.admit(raster);
  raster.allocate();
  (indexed ? read_bmp_indices : read_bmp_fields)(file, header, raster);
  return raster;
}

}  // namespace elastica
