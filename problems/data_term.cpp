#include <elastica/data_term.hpp>

#include <utility>

#include "problems/compute/parallel.hpp"
#include "problems/compute/simd_targets.hpp"
#include "problems/shape_check.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "problems/data_term.cpp"
#include <hwy/foreach_target.h>

#include "problems/data_term-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace elastica::HWY_NAMESPACE {

using V = Lanes<double>;

double data_term_band(const DataTerm& term, Fidelity fidelity, const double* y, double* gradient,
                      std::size_t begin, std::size_t end) {
  V sum = 0;
  for (std::size_t i = begin; i < end; i += V::width) {
    const int count = static_cast<int>(end - i);
    const V residual = residual_at(term, V::load(y + i, count), i, count);
    sum += penalty(fidelity, residual);
    if (gradient != nullptr) penalty_by_residual(fidelity, residual).store(gradient + i, count);
  }
  return sum.sum();
}

void data_prox_band(const DataTerm& term, Fidelity fidelity, double step, double* y,
                    std::size_t begin, std::size_t end) {
  const ProxShift shift(fidelity, step);
  for (std::size_t i = begin; i < end; i += V::width) {
    const int count = static_cast<int>(end - i);
    const V value = V::load(y + i, count);
    (value - shift(residual_at(term, value, i, count))).store(y + i, count);
  }
}

}  // namespace elastica::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elastica {

HWY_EXPORT(data_term_band);
HWY_EXPORT(data_prox_band);

constexpr std::size_t band_samples = 4096;

DataTerm::DataTerm(Image data, Fidelity fidelity, Mask missing) : fidelity_(fidelity) {
  if (data.empty()) throw InputError("the image has no pixels");
  if (!missing.empty()) require_shape(data.shape(), missing, "the mask");
  for (std::size_t i = 0; i < missing.size(); ++i) {
    if (missing[i] == 0) continue;
    data[i] = 0;
    has_holes_ = true;
  }
  require_finite(data, "the data");
  data_ = std::make_shared<const Image>(std::move(data));
  missing_ = std::make_shared<const Mask>(std::move(missing));
}

DataTerm DataTerm::with_fidelity(Fidelity fidelity) const {
  DataTerm varied = *this;
  varied.fidelity_ = fidelity;
  return varied;
}

double DataTerm::evaluate(const double* y, double* gradient, int threads) const {
  return sum_over_bands(data().size(), band_samples, threads, [&](auto begin, auto end) {
    return HWY_DYNAMIC_DISPATCH(data_term_band)(*this, fidelity_, y, gradient, begin, end);
  });
}

void DataTerm::prox(double step, double* y, int threads) const {
  for_each_band(data().size(), band_samples, threads, [&](auto begin, auto end) {
    HWY_DYNAMIC_DISPATCH(data_prox_band)(*this, fidelity_, step, y, begin, end);
  });
}

}  // namespace elastica
#endif
