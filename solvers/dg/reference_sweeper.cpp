#include <algorithm>
#include <optional>
#include <vector>

#include "solvers/dg/local_energy-inl.hpp"
#include "solvers/dg/residual.hpp"
#include "solvers/dg/scalar_step.hpp"
#include "solvers/dg/sweeper.hpp"

namespace elastica {
namespace {

template <bool Curved>
class ReferenceSweeper final : public Sweeper {
 public:
  ReferenceSweeper(const Problem& problem, const Image& start, const OrderOptions& order)
      : rows_(problem.rows()),
        cols_(problem.cols()),
        scale_(problem.model().scale()),
        weights_(problem.model().at_unit_spacing()),
        order_(pixel_order(order, rows_, cols_, Energy::radius)),
        u_(cols_, rows_),
        data_(cols_, rows_) {
    for (int r = 0; r < rows_; ++r) {
      for (int c = 0; c < cols_; ++c) {
        u_(c, r) = start(r, c);
        data_(c, r) = pointwise_data(problem, r, c);
      }
    }
    if (problem.forward() != nullptr) residual_.emplace(problem, start, 1);
  }

  SweepResult sweep(const SweepSettings& settings) override {
    SweepResult total;
    for (const Pixel pixel : order_) total += update(pixel, settings);
    total.decrease *= scale_;
    return total;
  }

  void publish(Image& u) const override {
    for (int r = 0; r < rows_; ++r) {
      for (int c = 0; c < cols_; ++c) u(r, c) = u_(c, r);
    }
  }

 private:
  using Energy = HWY_NAMESPACE::LocalEnergy<double, Curved>;
  using Window = HWY_NAMESPACE::Window<double, Energy::radius>;

  Window window_at(Pixel pixel) const {
    const auto [r, c] = pixel;
    Window window;
    for (int dx = -Energy::radius; dx <= Energy::radius; ++dx) {
      const double* column = u_.row(std::clamp(c + dx, 0, cols_ - 1));
      for (int dy = -Energy::radius; dy <= Energy::radius; ++dy) {
        window.at(dy, dx) = column[std::clamp(r + dy, 0, rows_ - 1)];
      }
    }
    window.data = data_(c, r);
    window.has_left = c > 0 ? 1 : 0;
    window.has_right = c + 1 < cols_ ? 1 : 0;
    window.has_up = r > 0 ? 1 : 0;
    window.has_down = r + 1 < rows_ ? 1 : 0;
    return window;
  }

  SweepResult update(Pixel pixel, const SweepSettings& settings) {
    Energy energy;
    auto near_zero = energy.set(window_at(pixel), weights_);
    if (residual_) {
      const Residual::Parabola parabola = residual_->at(pixel);
      energy.add_parabola(parabola.back_projection, parabola.squared_norm, near_zero);
    }
    const double descent = std::abs(near_zero.derivative) - near_zero.kink;
    const double tau = settings.tau * scale_;
    double& value = u_(pixel.col, pixel.row);
    const StepSearch search{.tau = tau,
                            .tolerance = settings.root_tolerance,
                            .resolution = weights_.resolution(value),
                            .initial_slope = -descent,
                            .guess = descent / (1 / tau + near_zero.half_second)};
    if (!(search.guess > search.resolution)) return {.evaluations = 1};

    const double direction = near_zero.derivative > 0 ? -1 : 1;
    const ScalarStep step = scalar_step(
        search, [&](double t) { return direction * energy.slope(direction * t, weights_); });
    value += direction * step.length;
    if (residual_) residual_->move(pixel, direction * step.length);
    return {step.decrease, step.length * step.length, step.evaluations + 1.0};
  }

  int rows_;
  int cols_;
  double scale_;
  HWY_NAMESPACE::Weights<double> weights_;
  std::vector<Pixel> order_;
  // Transposed, so that the natural order walks through memory.
  Image u_;
  Image data_;
  std::optional<Residual> residual_;
};

}  // namespace

std::unique_ptr<Sweeper> reference_sweeper(const Problem& problem, const Image& start,
                                           const OrderOptions& order) {
  if (problem.model().b == 0)
    return std::make_unique<ReferenceSweeper<false>>(problem, start, order);
  return std::make_unique<ReferenceSweeper<true>>(problem, start, order);
}

}  // namespace elastica
