// NumPy's format: a signature, a version, the header's length, a Python dictionary, the array.
// A shape does not tell slices from rows, or bands from alpha. Where ours would be misread, a
// comment after the dictionary says what it means. NumPy skips it.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cstring>
#include <functional>
#include <vector>

#include <elastica/error.hpp>

#include "imaging/formats/codecs.hpp"

namespace elastica {
namespace {

constexpr char native_order = std::endian::native == std::endian::little ? '<' : '>';

constexpr std::string_view npy_stack_note = "# stack";
constexpr std::string_view npy_planes_note = "# planes: ";
constexpr int most_plain_planes = 4;  // Red, green, blue and alpha.

struct NpyHeader {
  SampleType type;
  ByteOrder order = ByteOrder::little;
  bool column_major = false;
  std::vector<std::int64_t> shape;
  std::string_view notes;
};

std::string_view take_npy_bytes(std::string_view& bytes, std::size_t count) {
  if (bytes.size() < count) throw InputError("damaged .npy: the file is truncated");
  const std::string_view taken = bytes.substr(0, count);
  bytes.remove_prefix(count);
  return taken;
}

/// The dictionary's text from the start of the key's value on.
std::string_view npy_value(std::string_view dictionary, std::string_view key) {
  const auto colon = dictionary.find(':', dictionary.find(key));
  const auto start = dictionary.find_first_not_of(": '\"", colon);
  if (start == std::string_view::npos) {
    throw InputError(fmt::format("damaged .npy: its header has no '{}'", key));
  }
  return dictionary.substr(start);
}

std::vector<std::int64_t> npy_shape(std::string_view tuple) {
  tuple = tuple.substr(0, tuple.find(')'));
  std::vector<std::int64_t> shape;
  while (true) {
    tuple.remove_prefix(std::min(tuple.find_first_not_of("(, L"), tuple.size()));
    if (tuple.empty()) return shape;
    const auto [end, error] =
        std::from_chars(tuple.data(), tuple.data() + tuple.size(), shape.emplace_back());
    if (error != std::errc()) throw InputError("damaged .npy: its shape cannot be read");
    tuple.remove_prefix(end - tuple.data());
  }
}

NpyHeader take_npy_header(std::string_view& bytes) {
  const int major_version = take_npy_bytes(bytes, 8)[6];
  std::size_t length = 0;
  int shift = 0;
  for (const char byte : take_npy_bytes(bytes, major_version == 1 ? 2 : 4)) {
    length |= std::size_t{static_cast<unsigned char>(byte)} << shift;
    shift += 8;
  }
  const std::string_view dictionary = take_npy_bytes(bytes, length);

  std::string_view type = npy_value(dictionary, "descr");
  type = type.substr(0, type.find_first_of("'\""));
  NpyHeader header;
  if (type.size() == 3) header.type = {type[1], 8 * (type[2] - '0')};
  if (type.ends_with("b1")) header.type = sample_type(Depth::uint1);
  if (type.size() != 3 || !header.type.is_known()) {
    throw InputError("the array does not hold plain real numbers; save it as float64");
  }
  const char order = type[0] == '<' || type[0] == '>' ? type[0] : native_order;
  header.order = order == '>' ? ByteOrder::big : ByteOrder::little;
  header.column_major = npy_value(dictionary, "fortran_order").starts_with("True");
  header.shape = npy_shape(npy_value(dictionary, "shape"));
  header.notes = dictionary.substr(dictionary.rfind('}') + 1);
  return header;
}

/// Slices, rows, columns and planes.
std::vector<std::int64_t> full_npy_shape(const NpyHeader& header) {
  const auto notes = [&](std::string_view note) {
    return header.notes.find(note) != std::string_view::npos;
  };
  std::vector<std::int64_t> shape = header.shape;
  if (shape.size() < 4 && !notes(npy_stack_note)) shape.insert(shape.begin(), 1);
  if (shape.size() == 3) shape.push_back(1);
  const int most_planes = notes(npy_planes_note) ? 0xFFFF : most_plain_planes;
  if (shape.size() == 4 && shape[0] >= 1 && shape[3] >= 1 && shape[3] <= most_planes) return shape;
  throw InputError(fmt::format(
      "the array's shape is ({}); save a picture as (rows, columns) or (rows, columns, 1 to 4), a "
      "stack as (slices, rows, columns, 1 to 4), and more bands as a TIFF",
      fmt::join(header.shape, ", ")));
}

/// Such as "rgb, bands, alpha".
std::string name_npy_planes(const Raster& raster) {
  return fmt::format("{}{}, bands{}", npy_planes_note, raster.is_colour() ? "rgb" : "grey",
                     raster.has_alpha() ? ", alpha" : "");
}

void set_npy_planes(std::string_view notes, int count, Raster& raster) {
  raster.set_channels(count);
  const std::size_t at = notes.find(npy_planes_note);
  if (at == std::string_view::npos) return;
  notes.remove_prefix(at + npy_planes_note.size());
  raster.colours = notes.starts_with("rgb") ? 3 : 1;
  raster.alpha = notes.find("alpha") != std::string_view::npos ? count - 1 : -1;
  if (count < raster.colours + (raster.has_alpha() ? 1 : 0)) {
    throw InputError("damaged .npy: it has fewer planes than its header names");
  }
  if (raster.has_alpha()) raster.metadata.layout.alpha_place = raster.alpha - raster.colours;
}

void read_npy_slice(const NpyHeader& header, const unsigned char* array, std::size_t slice,
                    std::size_t slices, Raster& raster) {
  const bool boolean = header.type.bits == 1;
  const SampleType type = boolean ? sample_type(Depth::uint8) : header.type;
  const std::size_t size = type.bits / 8;
  const std::size_t count = raster.row_samples();
  raster.allocate();
  std::vector<unsigned char> row(count * size);
  for (int r = 0; r < raster.rows; ++r) {
    if (header.column_major) {
      for (std::size_t i = 0; i < count; ++i) {
        const std::size_t c = i / raster.channels;
        const std::size_t k = i % raster.channels;
        const std::size_t index = slice + slices * (r + raster.rows * (c + raster.cols * k));
        std::memcpy(&row[i * size], array + index * size, size);
      }
    } else {
      std::memcpy(row.data(), array + (slice * raster.rows + r) * row.size(), row.size());
    }
    reorder_bytes(row.data(), count, size, header.order);
    if (boolean) std::ranges::replace_if(row, std::identity(), 1);
    unpack_samples(type, row.data(), count, raster.row(r));
  }
}

}  // namespace

std::vector<Raster> decode_npy(std::string_view bytes, Decoding& decoding) {
  const NpyHeader header = take_npy_header(bytes);
  const std::vector<std::int64_t> shape = full_npy_shape(header);
  std::vector<Raster> stack;
  const auto add_slice = [&] {
    Raster& raster = stack.emplace_back();
    raster.set_size(shape[1], shape[2]);
    set_npy_planes(header.notes, static_cast<int>(shape[3]), raster);
    raster.type = header.type;
  };
  add_slice();
  if (decoding.header_only) return stack;

  decoding.admit(stack.front(), shape[0]);
  const auto slices = static_cast<std::size_t>(shape[0]);
  const std::size_t samples = slices * stack.front().pixels() * stack.front().channels;
  const auto* array = as_bytes(take_npy_bytes(bytes, samples * ((header.type.bits + 7) / 8)));
  stack.front().metadata.note_trailer(bytes);
  while (stack.size() < slices) add_slice();
  for (std::size_t z = 0; z < slices; ++z) read_npy_slice(header, array, z, slices, stack[z]);
  return stack;
}

std::string encode_npy(std::span<Raster> stack) {
  constexpr std::string_view signature{"\x93NUMPY\x01\x00", 8};
  constexpr std::size_t alignment = 64;
  const Raster& first = stack.front();
  std::vector<std::size_t> shape{static_cast<std::size_t>(first.rows),
                                 static_cast<std::size_t>(first.cols)};
  if (first.channels > 1) shape.push_back(first.channels);
  if (stack.size() > 1) shape.insert(shape.begin(), stack.size());
  std::string dictionary =
      fmt::format("{{'descr': '{}{}{}', 'fortran_order': False, 'shape': ({}), }}",
                  first.type.bytes() == 1 ? '|' : native_order, first.type.kind, first.type.bytes(),
                  fmt::join(shape, ", "));
  if (stack.size() > 1 && first.channels == 1) dictionary.append(" ").append(npy_stack_note);
  if (first.channels > first.colours + (first.has_alpha() ? 1 : 0))
    dictionary += " " + name_npy_planes(first);
  const std::size_t start = signature.size() + 2;
  const std::size_t length =
      (start + dictionary.size() + alignment) / alignment * alignment - start;
  dictionary.resize(length - 1, ' ');
  std::string bytes =
      std::string(signature) + unsigned_bytes(length, 2, ByteOrder::little) + dictionary + '\n';
  bytes.reserve(bytes.size() + stack.size() * first.bytes().size());
  for (const Raster& raster : stack) {
    if (!raster.is_like(first) || raster.colours != first.colours || raster.alpha != first.alpha) {
      throw InputError("an array cannot hold pages of different sizes or types; write .tif");
    }
    bytes += raster.bytes();
  }
  return bytes;
}

}  // namespace elastica
