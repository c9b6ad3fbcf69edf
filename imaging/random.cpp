#include "imaging/random.hpp"

#include <cmath>
#include <numbers>

namespace elastica {
namespace {

// std::log differs between libraries in its last bit. This uses only operations that IEEE 754
// fixes: ln m = 2 (s + s³/3 + s⁵/5 + …) with s = (m − 1)/(m + 1), for m within √2 of 1.
double portable_log(double x) {
  int exponent = 0;
  double mantissa = std::frexp(x, &exponent);
  if (mantissa < std::numbers::sqrt2 / 2) {
    mantissa *= 2;
    --exponent;
  }
  const double s = (mantissa - 1) / (mantissa + 1);
  double series = 0;
  for (int power = 21; power >= 1; power -= 2) series = series * (s * s) + 1.0 / power;
  return 2 * s * series + exponent * std::numbers::ln2;
}

}  // namespace

std::uint64_t Random::below(std::uint64_t count) {
  const std::uint64_t biased = -count % count;  // 2^64 mod count
  std::uint64_t draw = engine_();
  while (draw < biased) draw = engine_();
  return draw % count;
}

// Marsaglia's polar method.
double Random::normal() {
  while (true) {
    const double x = 2 * uniform() - 1;
    const double y = 2 * uniform() - 1;
    const double square = x * x + y * y;
    if (square > 0 && square < 1) return x * std::sqrt(-2 * portable_log(square) / square);
  }
}

}  // namespace elastica
