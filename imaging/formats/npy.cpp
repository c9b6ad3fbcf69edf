// NumPy's format: a signature, a version, the header's length, a Python dictionary, the array.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cstring>
#include <vector>

#include <elastica/error.hpp>

#include "imaging/formats/codecs.hpp"
#include "imaging/formats/number_type.hpp"

namespace elastica {
namespace {

constexpr char native_order = std::endian::native == std::endian::little ? '<' : '>';

struct NpyHeader {
  NumberType type{};
  bool swapped = false;
  bool column_major = false;
  std::vector<std::int64_t> shape;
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
  if (type.size() == 3) header.type = {.kind = type[1], .bytes = type[2] - '0'};
  if (!header.type.is_known()) {
    throw InputError("the array does not hold plain real numbers; save it as float64");
  }
  header.swapped = (type[0] == '<' || type[0] == '>') && type[0] != native_order;
  header.column_major = npy_value(dictionary, "fortran_order").starts_with("True");
  header.shape = npy_shape(npy_value(dictionary, "shape"));
  return header;
}

}  // namespace

Raster decode_npy(std::string_view bytes, Decode extent) {
  NpyHeader header = take_npy_header(bytes);
  auto& shape = header.shape;
  if (shape.size() == 2) shape.push_back(1);
  if (shape.size() != 3 || shape[2] < 1 || shape[2] > 4) {
    throw InputError("the array's shape must be (rows, columns) or (rows, columns, 1 to 4)");
  }
  Raster raster;
  raster.set_size(shape[0], shape[1]);
  raster.channels = static_cast<int>(shape[2]);
  raster.depth = header.type.depth();
  if (extent == Decode::header) return raster;

  using Strides = std::array<std::int64_t, 3>;
  const Strides strides = header.column_major ? Strides{1, shape[0], shape[0] * shape[1]}
                                              : Strides{shape[1] * shape[2], shape[2], 1};
  const int size = header.type.bytes;
  const auto* array = as_bytes(take_npy_bytes(bytes, shape[0] * shape[1] * shape[2] * size));
  raster.allocate();
  const std::size_t step = raster.sample_bytes();
  unsigned char* target = raster.samples.get();
  for (int r = 0; r < raster.rows; ++r) {
    for (int c = 0; c < raster.cols; ++c) {
      for (int k = 0; k < raster.channels; ++k, target += step) {
        unsigned char number[8];
        std::memcpy(number, array + (r * strides[0] + c * strides[1] + k * strides[2]) * size,
                    size);
        if (header.swapped) std::reverse(number, number + size);
        header.type.convert(number, target);
      }
    }
  }
  return raster;
}

std::string encode_npy(const Raster& raster) {
  constexpr std::string_view signature{"\x93NUMPY\x01\x00", 8};
  constexpr std::size_t data_offset = 128;
  constexpr std::size_t length = data_offset - signature.size() - 2;
  const NumberType type = number_type(raster.depth);
  std::string dictionary =
      fmt::format("{{'descr': '{}{}{}', 'fortran_order': False, 'shape': ({}, {}{}), }}",
                  type.bytes == 1 ? '|' : native_order, type.kind, type.bytes, raster.rows,
                  raster.cols, raster.channels == 1 ? "" : fmt::format(", {}", raster.channels));
  dictionary.resize(length - 1, ' ');
  std::string bytes = std::string(signature) + char{length} + '\0' + dictionary + '\n';
  bytes.append(as_text(raster.samples.get(), raster.rows * raster.row_bytes()));
  return bytes;
}

}  // namespace elastica
