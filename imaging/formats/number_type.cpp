#include "imaging/formats/number_type.hpp"

#include <cmath>
#include <cstdint>
#include <cstring>

#include "imaging/formats/raster.hpp"

namespace elastica {
namespace {

template <class Number>
Number load_number(const unsigned char* bytes) {
  Number number;
  std::memcpy(&number, bytes, sizeof number);
  return number;
}

template <class Signed>
double load_integer(const unsigned char* bytes, bool is_signed) {
  return is_signed ? static_cast<double>(load_number<Signed>(bytes))
                   : static_cast<double>(load_number<std::make_unsigned_t<Signed>>(bytes));
}

float from_half(std::uint16_t half) {
  const int exponent = (half >> 10) & 31;
  const int fraction = half & 1023;
  float magnitude = exponent == 0 ? std::ldexp(static_cast<float>(fraction), -24)
                                  : std::ldexp(static_cast<float>(1024 + fraction), exponent - 25);
  if (exponent == 31) magnitude = fraction == 0 ? INFINITY : NAN;
  return half >> 15 ? -magnitude : magnitude;
}

}  // namespace

bool NumberType::is_known() const {
  const bool wide = bytes == 2 || bytes == 4 || bytes == 8;
  if (kind == 'u' || kind == 'i') return wide || bytes == 1;
  return (kind == 'f' && wide) || (kind == 'b' && bytes == 1);
}

Depth NumberType::depth() const {
  if (kind == 'b') return Depth::uint1;
  if (kind == 'f') return bytes == 8 ? Depth::float64 : Depth::float32;
  if (bytes == 2) return kind == 'u' ? Depth::uint16 : Depth::int16;
  return kind == 'u' && bytes == 1 ? Depth::uint8 : Depth::float64;
}

void NumberType::convert(const unsigned char* number, unsigned char* sample) const {
  if (kind == 'b') {
    *sample = *number != 0;
  } else if (kind == 'f' && bytes == 2) {
    const float value = from_half(load_number<std::uint16_t>(number));
    std::memcpy(sample, &value, sizeof value);
  } else if (kind != 'f' && depth() == Depth::float64) {
    const auto load = bytes == 1   ? load_integer<std::int8_t>
                      : bytes == 4 ? load_integer<std::int32_t>
                                   : load_integer<std::int64_t>;
    const double value = load(number, kind == 'i');
    std::memcpy(sample, &value, sizeof value);
  } else {
    std::memcpy(sample, number, bytes);
  }
}

NumberType number_type(Depth depth) {
  const int bytes = bits_per_sample(depth) / 8;
  return {.kind = bytes >= 4 ? 'f' : depth == Depth::int16 ? 'i' : 'u', .bytes = bytes};
}

}  // namespace elastica
