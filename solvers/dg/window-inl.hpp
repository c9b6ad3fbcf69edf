// What the terms of the local energy take and give. V is `double` or a vector of lanes.
#if defined(ELASTICA_WINDOW_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ELASTICA_WINDOW_INL
#undef ELASTICA_WINDOW_INL
#else
#define ELASTICA_WINDOW_INL
#endif

#include <array>

#include "problems/compute/lanes-inl.hpp"

#define ELASTICA_UNROLL _Pragma("GCC unroll 9")

HWY_BEFORE_NAMESPACE();
namespace elastica::HWY_NAMESPACE {

/// All that a pixel's step depends on. Pixels outside the image repeat the edge.
template <class V, int Radius>
struct Window {
  std::array<std::array<V, 2 * Radius + 1>, 2 * Radius + 1> pixels;
  V data;  ///< NaN where missing.
  /// 1 where the neighbour is inside the image, else 0.
  V has_left, has_right, has_up, has_down;

  ELASTICA_INLINE V& at(int dy, int dx) { return pixels[Radius + dy][Radius + dx]; }
  ELASTICA_INLINE V at(int dy, int dx) const { return pixels[Radius + dy][Radius + dx]; }
};

/// A term near β = 0: its slope is derivative ± kink + half_second·β.
template <class V>
struct Expansion {
  V derivative;
  V kink;
  V half_second;  ///< An estimate, never negative; it only guides the root search.
};

}  // namespace elastica::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
