// The minimiser is u = z + Kᵀλ, where (KKᵀ + ρ) λ = g − Kz on the known samples. Conjugate
// gradients solve that. The periodic problem preconditions it, and differs from it only near the
// edges.
#include "restoration/deblurring/data_step.hpp"

#include <algorithm>

#include "problems/compute/parallel.hpp"

namespace elastica {
namespace {

constexpr std::size_t step_band = 1 << 15;

template <class Body>
void for_each_value(std::size_t count, int threads, const Body& body) {
  for_each_band(count, step_band, threads, [&](std::size_t begin, std::size_t end) {
#pragma omp simd
    for (std::size_t i = begin; i < end; ++i) body(i);
  });
}

}  // namespace

DataStep::DataStep(const Image& kernel, Shape data, const Mask& missing, int threads)
    : missing_(missing),
      threads_(threads),
      fourier_({data.rows + 2 * (kernel.rows() - 1), data.cols + 2 * (kernel.cols() - 1)}),
      scene_(data.rows + kernel.rows() - 1, data.cols + kernel.cols() - 1),
      residual_(data.rows, data.cols),
      direction_(residual_),
      filtered_(residual_),
      multiplier_(residual_) {
  const std::vector<float> flipped(kernel.values().rbegin(), kernel.values().rend());
  blur_ = normal_ = adjoint_ = fourier_.transform(flipped.data(), kernel.shape());
  for (float& part : blur_.imag) part = -part;
  normal_.imag.clear();
  inverse_ = normal_;
}

void DataStep::set_rho(double rho) {
  for_each_value(blur_.real.size(), threads_, [&, shift = static_cast<float>(rho)](std::size_t i) {
    normal_.real[i] = blur_.real[i] * blur_.real[i] + blur_.imag[i] * blur_.imag[i] + shift;
    inverse_.real[i] = 1 / normal_.real[i];
  });
}

void DataStep::filter(const Spectrum<float>& response, const Plane& in, Plane& out) const {
  fourier_.apply(response, in.data(), in.shape(), out.data(), out.shape(), threads_);
  for_each_value(missing_.size(), threads_,
                 [&](std::size_t i) { out[i] = missing_[i] != 0 ? 0 : out[i]; });
}

double DataStep::dot(const Plane& x, const Plane& y) const {
  return sum_over_bands(x.size(), step_band, threads_, [&](std::size_t begin, std::size_t end) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (std::size_t i = begin; i < end; ++i) sum += double{x[i]} * y[i];
    return sum;
  });
}

void DataStep::apply(Image& scene, const Image& data, double rho, int iterations) {
  const std::size_t samples = data.size();
  set_rho(rho);
  for_each_value(scene.size(), threads_,
                 [&](std::size_t i) { scene_[i] = static_cast<float>(scene[i]); });
  filter(blur_, scene_, residual_);
  for_each_value(samples, threads_, [&](std::size_t i) {
    residual_[i] = static_cast<float>(data[i]) - residual_[i];
    multiplier_[i] = direction_[i] = 0;
  });
  for_each_value(missing_.size(), threads_,
                 [&](std::size_t i) { residual_[i] = missing_[i] != 0 ? 0 : residual_[i]; });

  double last_size = 1;
  for (int iteration = 0; iteration < iterations; ++iteration) {
    filter(inverse_, residual_, filtered_);
    const double size = dot(residual_, filtered_);
    if (!(size > 0)) break;
    const auto kept = static_cast<float>(iteration == 0 ? 0 : size / last_size);
    for_each_value(samples, threads_,
                   [&](std::size_t i) { direction_[i] = filtered_[i] + kept * direction_[i]; });
    filter(normal_, direction_, filtered_);
    const auto step = static_cast<float>(size / dot(direction_, filtered_));
    for_each_value(samples, threads_, [&](std::size_t i) {
      multiplier_[i] += step * direction_[i];
      residual_[i] -= step * filtered_[i];
    });
    last_size = size;
  }
  fourier_.apply(adjoint_, multiplier_.data(), multiplier_.shape(), scene_.data(), scene_.shape(),
                 threads_);
  for_each_value(scene.size(), threads_, [&](std::size_t i) { scene[i] += scene_[i]; });
}

}  // namespace elastica
