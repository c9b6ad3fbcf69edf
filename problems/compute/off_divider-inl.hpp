// In double on AVX2, roots and quotients queue for one slow divider while the multipliers idle. A
// kernel that takes about half of its roots from here keeps both at work.
#if defined(ELASTICA_OFF_DIVIDER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ELASTICA_OFF_DIVIDER_INL
#undef ELASTICA_OFF_DIVIDER_INL
#else
#define ELASTICA_OFF_DIVIDER_INL
#endif

#include <cstdint>

#include "problems/compute/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace elastica::HWY_NAMESPACE {

/// As `over_sqrt`, for any normal x > 0.
template <class V>
ELASTICA_INLINE V over_sqrt_off_divider(V above, V x) {
  return over_sqrt(above, x);
}

#if HWY_ARCH_X86 && HWY_TARGET == HWY_AVX2
/// Only floats have an estimate. It gets the leading digits and the exponent's last bit; the rest
/// of the exponent is halved and negated. The series is that of `inverse_sqrt`, one term longer.
ELASTICA_INLINE Lanes<double> over_sqrt_off_divider(Lanes<double> above, Lanes<double> x) {
  using V = Lanes<double>;
  const hn::ScalableTag<std::uint64_t> words;
  const auto word = [&](std::uint64_t value) HWY_ATTR { return hn::Set(words, value); };
  constexpr int extra_digits = 52 - 23;
  const auto bits = hn::BitCast(words, x.raw);
  const auto near_one = (hn::ShiftRight<extra_digits>(bits) & word(0x00FFFFFF)) | word(0x3F000000);
  const auto estimate =
      hn::ApproximateReciprocalSqrt(hn::BitCast(hn::ScalableTag<float>(), near_one));
  const auto exponent = word(std::uint64_t{1023 - 127 + 511} << 52) -
                        (hn::ShiftRight<1>(bits) & word(std::uint64_t{0x3FF} << 52));
  const V y =
      hn::BitCast(V::Tag(), hn::ShiftLeft<extra_digits>(hn::BitCast(words, estimate)) + exponent);
  const V e = hn::NegMulAdd((x * y).raw, y.raw, V(1).raw);
  return above *
         mul_add(y * e, mul_add(mul_add(mul_add(e, 35.0 / 128, 5.0 / 16), e, 3.0 / 8), e, 0.5), y);
}
#endif

}  // namespace elastica::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
