#pragma once

// Include before any Highway header. Kernels are compiled for these targets alone, whichever others
// Highway knows: vectors are class members here, so they need a size. x86 before AVX2 takes the
// portable code. The bit after NEON is NEON without AES, which Highway 1.0 does not name.
#define HWY_DISABLED_TARGETS \
  (~(HWY_AVX3 | HWY_AVX2 | HWY_NEON | (HWY_NEON << 1) | HWY_EMU128 | HWY_SCALAR))
