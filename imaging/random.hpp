#pragma once

#include <cstdint>
#include <random>

namespace elastica {

/// Seeded random numbers that are the same on every platform. The standard fixes the engine bit
/// for bit but not its distributions, so the transforms are written out.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  /// Uniform on [0, 1).
  double uniform() { return static_cast<double>(engine_() >> 11) * 0x1p-53; }

  /// Uniform on 0..count-1.
  std::uint64_t below(std::uint64_t count);

  /// Standard normal.
  double normal();

 private:
  std::mt19937_64 engine_;
};

}  // namespace elastica
