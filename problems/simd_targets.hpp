#pragma once

// Include before any Highway header. Vectors are class members here, which rules out the
// targets whose vectors have no size; x86 before AVX2 takes the portable code.
#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
