// Lee's fast cosine transform, on a vector of blocks at once. It is not normalised:
// X[k] = Σ x[i] cos(π (i + ½) k / N). Compiled once for each instruction set.
#if defined(ELASTICA_FAST_COSINE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ELASTICA_FAST_COSINE_INL
#undef ELASTICA_FAST_COSINE_INL
#else
#define ELASTICA_FAST_COSINE_INL
#endif

#include <array>

#include "problems/compute/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace elastica::HWY_NAMESPACE {

/// 1 / (2 cos(π (i + ½) / N)) at N/2 + i, for N up to 16.
inline constexpr std::array<double, 16> half_secants{
    0,           0.707106781, 0.541196100, 1.306562965, 0.509795579, 0.601344887,
    0.899976223, 2.562915448, 0.502419286, 0.522498615, 0.566944035, 0.646821783,
    0.788154623, 1.060677686, 1.722447098, 5.101148619};

template <int N>
ELASTICA_INLINE void fast_cosine(Lanes<float>* x) {
  if constexpr (N > 1) {
    constexpr int half = N / 2;
    std::array<Lanes<float>, half> even;
    std::array<Lanes<float>, half> odd;
    for (int i = 0; i < half; ++i) {
      even[i] = x[i] + x[N - 1 - i];
      odd[i] = (x[i] - x[N - 1 - i]) * half_secants[half + i];
    }
    fast_cosine<half>(even.data());
    fast_cosine<half>(odd.data());
    for (int i = 0; i < half; ++i) {
      x[2 * i] = even[i];
      x[2 * i + 1] = i + 1 < half ? odd[i] + odd[i + 1] : odd[i];
    }
  }
}

/// The inverse, once each X[k] has been multiplied by `cosine_weight(N, k)`.
template <int N>
ELASTICA_INLINE void fast_cosine_transposed(Lanes<float>* x) {
  if constexpr (N > 1) {
    constexpr int half = N / 2;
    std::array<Lanes<float>, half> even;
    std::array<Lanes<float>, half> odd;
    for (int i = 0; i < half; ++i) {
      even[i] = x[2 * i];
      odd[i] = i > 0 ? x[2 * i + 1] + x[2 * i - 1] : x[1];
    }
    fast_cosine_transposed<half>(even.data());
    fast_cosine_transposed<half>(odd.data());
    for (int i = 0; i < half; ++i) {
      const Lanes<float> difference = odd[i] * half_secants[half + i];
      x[i] = even[i] + difference;
      x[N - 1 - i] = even[i] - difference;
    }
  }
}

inline double cosine_weight(int size, int k) { return (k == 0 ? 1.0 : 2.0) / size; }

}  // namespace elastica::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
