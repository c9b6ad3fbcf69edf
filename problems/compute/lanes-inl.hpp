// Numbers for kernels that are written once: `double`, or `Lanes<T>`, a SIMD vector with the same
// operators and functions. Compiled once for each instruction set, hence Highway's toggled guard.
#if defined(ELASTICA_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ELASTICA_LANES_INL
#undef ELASTICA_LANES_INL
#else
#define ELASTICA_LANES_INL
#endif

#include "problems/compute/simd_targets.hpp"

#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <type_traits>

#define ELASTICA_INLINE HWY_ATTR HWY_INLINE

HWY_BEFORE_NAMESPACE();
namespace elastica::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <class T>
struct LaneMask {
  hn::Mask<hn::ScalableTag<T>> bits;

  // An implicit constructor is not compiled for the target, so it could not call NEON's.
  HWY_ATTR LaneMask() = default;
  // NOLINTNEXTLINE(google-explicit-constructor)
  ELASTICA_INLINE LaneMask(hn::Mask<hn::ScalableTag<T>> mask) : bits(mask) {}

  friend ELASTICA_INLINE LaneMask operator&(LaneMask a, LaneMask b) {
    return {hn::And(a.bits, b.bits)};
  }
  friend ELASTICA_INLINE LaneMask operator|(LaneMask a, LaneMask b) {
    return {hn::Or(a.bits, b.bits)};
  }
  ELASTICA_INLINE LaneMask operator!() const { return {hn::Not(bits)}; }
  friend ELASTICA_INLINE bool any(LaneMask m) {
    return !hn::AllFalse(hn::ScalableTag<T>(), m.bits);
  }
  ELASTICA_INLINE int count() const {
    return static_cast<int>(hn::CountTrue(hn::ScalableTag<T>(), bits));
  }
};

template <class T>
struct Lanes {
  using Tag = hn::ScalableTag<T>;
  using Mask = LaneMask<T>;
  static constexpr int width = static_cast<int>(hn::MaxLanes(Tag()));

  hn::Vec<Tag> raw;

  HWY_ATTR Lanes() = default;
  // NOLINTBEGIN(google-explicit-constructor): formulas mix vectors and constants.
  ELASTICA_INLINE Lanes(hn::Vec<Tag> vector) : raw(vector) {}
  ELASTICA_INLINE Lanes(double value) : raw(hn::Set(Tag(), static_cast<T>(value))) {}
  // NOLINTEND(google-explicit-constructor)

  static ELASTICA_INLINE Lanes load(const T* from) { return hn::LoadU(Tag(), from); }
  ELASTICA_INLINE void store(T* to) const { hn::StoreU(raw, Tag(), to); }

  /// These two touch no memory past `count` values; further lanes load as zero.
  template <class Stored>
  static ELASTICA_INLINE Lanes load(const Stored* from, int count) {
    if constexpr (std::is_same_v<Stored, T>) {
      if (count >= width) return load(from);
    }
    std::array<T, width> values{};
    if (count >= width) {
      for (int i = 0; i < width; ++i) values[i] = from[i];
    } else {
      for (int i = 0; i < count; ++i) values[i] = from[i];
    }
    return load(values.data());
  }
  ELASTICA_INLINE void store(T* to, int count) const {
    if (count >= width) return store(to);
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
    hn::BlendedStore(raw, first(count).bits, Tag(), to);
#else
    std::array<T, width> values;
    store(values.data());
    std::copy_n(values.begin(), count, to);
#endif
  }

  static ELASTICA_INLINE Mask first(int count) {
    return {hn::FirstN(Tag(), std::min(count, width))};
  }
  static ELASTICA_INLINE Lanes lane_numbers() { return hn::Iota(Tag(), 0); }
  ELASTICA_INLINE double sum() const { return hn::GetLane(hn::SumOfLanes(Tag(), raw)); }

  ELASTICA_INLINE Lanes operator-() const { return hn::Neg(raw); }
  ELASTICA_INLINE Lanes& operator+=(Lanes b) { return *this = *this + b; }
  friend ELASTICA_INLINE Lanes operator+(Lanes a, Lanes b) { return hn::Add(a.raw, b.raw); }
  friend ELASTICA_INLINE Lanes operator-(Lanes a, Lanes b) { return hn::Sub(a.raw, b.raw); }
  friend ELASTICA_INLINE Lanes operator*(Lanes a, Lanes b) { return hn::Mul(a.raw, b.raw); }
  friend ELASTICA_INLINE Lanes operator/(Lanes a, Lanes b) { return hn::Div(a.raw, b.raw); }
  friend ELASTICA_INLINE Mask operator<(Lanes a, Lanes b) { return {hn::Lt(a.raw, b.raw)}; }
  friend ELASTICA_INLINE Mask operator>(Lanes a, Lanes b) { return b < a; }
  friend ELASTICA_INLINE Mask operator<=(Lanes a, Lanes b) { return {hn::Le(a.raw, b.raw)}; }
  friend ELASTICA_INLINE Mask equal(Lanes a, Lanes b) { return {hn::Eq(a.raw, b.raw)}; }

  friend ELASTICA_INLINE Lanes mul_add(Lanes a, Lanes b, Lanes c) {
    return hn::MulAdd(a.raw, b.raw, c.raw);
  }
  friend ELASTICA_INLINE Lanes select(Mask m, Lanes yes, Lanes no) {
    return hn::IfThenElse(m.bits, yes.raw, no.raw);
  }
  friend ELASTICA_INLINE Lanes abs(Lanes a) { return hn::Abs(a.raw); }
  friend ELASTICA_INLINE Lanes min(Lanes a, Lanes b) { return hn::Min(a.raw, b.raw); }
  friend ELASTICA_INLINE Lanes max(Lanes a, Lanes b) { return hn::Max(a.raw, b.raw); }
  friend ELASTICA_INLINE Lanes sqrt(Lanes a) { return hn::Sqrt(a.raw); }
  friend ELASTICA_INLINE Lanes copysign(Lanes size, Lanes sign) {
    return hn::CopySign(size.raw, sign.raw);
  }
};

/// 1/sqrt(x) for x > 0, to about an ulp. The hardware's estimate y, corrected by the series of
/// (1 − e)^(−1/2) in e = 1 − x y², keeps off the slow divider.
template <class T>
ELASTICA_INLINE Lanes<T> inverse_sqrt(Lanes<T> x) {
  using V = Lanes<T>;
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
  if constexpr (std::is_same_v<T, float>) {
    const V y = hn::ApproximateReciprocalSqrt(x.raw);
    const V e = hn::NegMulAdd((x * y).raw, y.raw, V(1).raw);
    return mul_add(y * 0.5, e, y);
  }
#endif
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  if constexpr (std::is_same_v<T, double>) {
    const V y = hn::Vec<typename V::Tag>{_mm512_rsqrt14_pd(x.raw.raw)};
    const V e = hn::NegMulAdd((x * y).raw, y.raw, V(1).raw);
    return mul_add(y * e, mul_add(mul_add(e, 5.0 / 16, 3.0 / 8), e, 0.5), y);
  }
#endif
  return V(1) / sqrt(x);
}

/// 1/sqrt(x) to three digits, for step sizes. The hardware's estimate differs between makers of
/// processors, and NEON's has too few digits.
ELASTICA_INLINE Lanes<float> rough_inverse_sqrt(Lanes<float> x) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
  return hn::ApproximateReciprocalSqrt(x.raw);
#else
  return inverse_sqrt(x);
#endif
}

/// Whether `inverse_sqrt` is cheaper than a square root.
template <class V>
inline constexpr bool has_fast_inverse_sqrt = false;
#if HWY_ARCH_X86
template <class T>
inline constexpr bool has_fast_inverse_sqrt<Lanes<T>> = HWY_TARGET <=
                                                        (std::is_same_v<T, float> ? HWY_AVX2
                                                                                  : HWY_AVX3);
#endif

using std::abs;
using std::copysign;
using std::sqrt;
inline double inverse_sqrt(double x) { return 1 / std::sqrt(x); }
inline double select(bool m, double yes, double no) { return m ? yes : no; }
inline double min(double a, double b) { return std::min(a, b); }
inline double max(double a, double b) { return std::max(a, b); }
inline bool equal(double a, double b) { return a == b; }
inline bool any(bool m) { return m; }

/// sqrt(x) and y/sqrt(x) for x > 0, each by the faster way.
template <class V>
ELASTICA_INLINE V positive_sqrt(V x) {
  if constexpr (has_fast_inverse_sqrt<V>) return x * inverse_sqrt(x);
  return sqrt(x);
}
template <class V>
ELASTICA_INLINE V over_sqrt(V y, V x) {
  if constexpr (has_fast_inverse_sqrt<V>) return y * inverse_sqrt(x);
  return y / sqrt(x);
}

/// The type of one lane.
template <class V>
struct LaneOf {
  using Type = V;
};
template <class T>
struct LaneOf<Lanes<T>> {
  using Type = T;
};

}  // namespace elastica::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
