#pragma once

#include <string>

namespace elastica {

/// The instruction set that the kernels use on this machine, by Highway's name: "AVX3" (AVX-512),
/// "AVX2", "NEON" or a portable one. Results are bit-identical on one and agree to rounding across.
std::string simd_target();

}  // namespace elastica
