#include <elastica/problem.hpp>

#include <fmt/format.h>

#include <utility>

#include <elastica/error.hpp>
#include <elastica/image_io.hpp>

#include "imaging/random.hpp"
#include "problems/compute/parallel.hpp"
#include "problems/energy_kernel.hpp"
#include "problems/model_fields.hpp"
#include "problems/shape_check.hpp"

namespace elastica {

Problem::Problem(Image data, const Model& model, Mask missing,
                 std::shared_ptr<const Operator> forward)
    : model_(checked(model)),
      data_term_(std::move(data), model.fidelity, std::move(missing)),
      forward_(std::move(forward)) {
  if (!forward_) return;
  check_size(shape().rows, shape().cols);
  require_shape(forward_->data_shape(), this->data(), "the data", "what the operator gives");
  check_adjoint(*forward_);
  const std::optional<double> known = forward_->squared_norm();
  squared_norm_ = known ? *known : estimate_squared_norm(*forward_);
}

Problem Problem::with_model(const Model& model) const {
  Problem varied = *this;
  varied.model_ = checked(model);
  varied.data_term_ = data_term_.with_fidelity(model.fidelity);
  return varied;
}

Problem Problem::with_data(Image data, Mask missing) const {
  return {std::move(data), model_, std::move(missing), forward_};
}

double Problem::coordinate_lipschitz() const {
  return model_.scale() * (data_curvature() + regulariser().length_curvature());
}

double Problem::evaluate(const double* u, double* gradient, int threads, Terms terms) const {
  // A pointwise data term is computed in the same trip through memory as J.
  if (!forward_ || !terms.fidelity) {
    return evaluate_fused({model_, shape(), &data_term_, terms}, u, gradient, threads);
  }
  // V = h² (d(Ku) + J(u)),  ∇V = h² (Kᵀ ∇d(Ku) + ∇J(u))
  Image y(data().rows(), data().cols());
  forward_->apply(u, y.data(), threads);
  const double d = data_term_.evaluate(y.data(), gradient ? y.data() : nullptr, threads);
  const double j = regulariser().evaluate(shape(), u, gradient, threads, terms);
  if (gradient != nullptr) {
    Image back(rows(), cols());
    forward_->adjoint(y.data(), back.data(), threads);
    constexpr std::size_t band_pixels = 1 << 14;
    for_each_band(back.size(), band_pixels, threads,
                  [&, scale = model_.scale()](auto begin, auto end) {
                    for (std::size_t i = begin; i < end; ++i)
                      gradient[i] = scale * (back[i] + gradient[i]);
                  });
  }
  return model_.scale() * (d + j);
}

double Problem::energy(const Image& u, int threads, Terms terms) const {
  require_shape(shape(), u, "u");
  return evaluate(u.data(), nullptr, threads, terms);
}

double Problem::gradient(const Image& u, Image& gradient, int threads, Terms terms) const {
  require_shape(shape(), u, "u");
  if (!gradient.same_shape(u)) gradient = Image(rows(), cols());
  return evaluate(u.data(), gradient.data(), threads, terms);
}

double Problem::gradient(const double* u, double* gradient, int threads, Terms terms) const {
  return evaluate(u, gradient, threads, terms);
}

Problem square_problem(int level, Model model) {
  if (level < 2 || level > 12) {
    throw InputError(fmt::format("level is {}; give a whole number from 2 to 12", level));
  }
  const int side = 1 << level;
  Mask missing(side, side);
  for (int r = side / 4; r < 3 * side / 4; ++r) {
    for (int c = side / 4; c < 3 * side / 4; ++c) missing(r, c) = 1;
  }
  model.spacing = 1.0 / side;
  return {Image(side, side), model, std::move(missing)};
}

Image data_as_image(const Problem& problem) {
  return problem.forward() != nullptr ? problem.forward()->first_guess(problem.data())
                                      : problem.data();
}

Image start_from(const Problem& problem, const Image& values) {
  require_shape(problem.shape(), values, "the start");
  if (problem.forward() != nullptr) return values;
  Image start = values;
  for (std::size_t i = 0; i < problem.missing().size(); ++i) {
    if (problem.missing()[i] == 0) start[i] = problem.data()[i];
  }
  return start;
}

Image random_start(const Problem& problem, std::uint64_t seed, double amplitude) {
  Random random(seed);
  Image values(problem.rows(), problem.cols());
  for (double& value : values.values()) value = amplitude * random.uniform();
  return start_from(problem, values);
}

}  // namespace elastica
