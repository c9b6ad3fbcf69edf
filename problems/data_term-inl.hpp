// The data term on a vector of samples, for every kernel that has it. Compiled once for each
// instruction set.
#if defined(ELASTICA_DATA_TERM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ELASTICA_DATA_TERM_INL
#undef ELASTICA_DATA_TERM_INL
#else
#define ELASTICA_DATA_TERM_INL
#endif

#include <elastica/data_term.hpp>

#include "problems/compute/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace elastica::HWY_NAMESPACE {

/// y − g for `count` samples from the i-th on, and zero where data is missing.
ELASTICA_INLINE Lanes<double> residual_at(const DataTerm& term, Lanes<double> y, std::size_t i,
                                          int count) {
  using V = Lanes<double>;
  const V residual = y - V::load(term.data().data() + i, count);
  if (!term.has_holes()) return residual;
  return select(V::load(term.missing().data() + i, count) > 0, 0, residual);
}

/// |residual|^p
template <class V>
ELASTICA_INLINE V penalty(Fidelity fidelity, V residual) {
  return fidelity == Fidelity::l2 ? residual * residual : abs(residual);
}

/// Its derivative; for p = 1, that of the paper's smoothing.
template <class V>
ELASTICA_INLINE V penalty_by_residual(Fidelity fidelity, V residual) {
  constexpr double l1_smoothing = 1e-12;
  if (fidelity == Fidelity::l2) return residual + residual;
  return over_sqrt(residual, mul_add(residual, residual, l1_smoothing));
}

/// The z that minimises ½(z − y)² + step |z − g|^p is y − shift(y − g).
class ProxShift {
 public:
  ProxShift(Fidelity fidelity, double step)
      : l1_(fidelity == Fidelity::l1), strength_(l1_ ? step : 2 * step / (1 + 2 * step)) {}

  ELASTICA_INLINE Lanes<double> operator()(Lanes<double> residual) const {
    return l1_ ? min(max(residual, -strength_), strength_) : residual * strength_;
  }

 private:
  bool l1_;
  double strength_;
};

}  // namespace elastica::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
