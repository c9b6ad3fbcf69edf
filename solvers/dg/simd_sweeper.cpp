// Runs a schedule's tasks on threads.
#include <cstddef>
#include <vector>

#include "solvers/dg/sweep_kernel.hpp"
#include "solvers/dg/sweeper.hpp"

namespace elastica {
namespace {

template <class T>
SweepState<T> empty_state(const Problem& problem, const OrderOptions& order) {
  const int rows = problem.rows();
  const int cols = problem.cols();
  Schedule schedule = problem.forward() != nullptr
                          ? schedule_with_operator(problem, order)
                          : make_schedule(order, rows, cols, problem.dependency_radius());
  const int lag = schedule.lag;
  return {rows, cols, std::move(schedule), {rows, cols, lag}, {rows, cols, lag}};
}

template <class T>
class SkewedSweeper final : public SimdSweeper {
 public:
  SkewedSweeper(const Problem& problem, const Image& start, const OrderOptions& order, int threads)
      : state_(empty_state<T>(problem, order)), model_(problem.model()), threads_(threads) {
    state_.u.for_each_pixel(threads, [&](int r, int c, std::ptrdiff_t offset) {
      state_.u.origin()[offset] = static_cast<T>(start(r, c));
      state_.data.origin()[offset] = static_cast<T>(pointwise_data(problem, r, c));
    });
    if (problem.forward() != nullptr) state_.residual.emplace(problem, start, threads);
    for (const auto& stage : state_.schedule.stages)
      results_.resize(results_.size() + stage.size());
    rests_.resize(results_.size());
  }

  SweepResult sweep(const SweepSettings& settings) override {
    SweepResult result = sweep_with({.energy = {model_.at_unit_spacing()},
                                     .step = {1 / (settings.tau * model_.scale())},
                                     .root_tolerance = settings.root_tolerance});
    result.decrease *= model_.scale();
    return result;
  }

  SweepResult sweep_with(const SimdSettings& settings) override {
    if (settings.settled_decrease == 0) {
      for (Rests& rests : rests_) rests.clear();
    }
    std::size_t done = 0;
    for (const auto& stage : state_.schedule.stages) {
      run_tasks(stage.size(), threads_, [&](std::size_t i) {
        results_[done + i] = run_sweep_task(state_, stage[i], settings, rests_[done + i]);
      });
      done += stage.size();
    }
    SweepResult total;
    for (const SweepResult& result : results_) total += result;
    return total;
  }

  void publish(Image& u) const override {
    state_.u.for_each_pixel(threads_, [&](int r, int c, std::ptrdiff_t offset) {
      u(r, c) = state_.u.origin()[offset];
    });
  }

 private:
  SweepState<T> state_;
  Model model_;
  int threads_;
  std::vector<SweepResult> results_;  ///< One a task, so that they are summed in a fixed order.
  std::vector<Rests> rests_;
};

}  // namespace

template <class T>
std::unique_ptr<SimdSweeper> simd_sweeper(const Problem& problem, const Image& start,
                                          const OrderOptions& order, int threads) {
  return std::make_unique<SkewedSweeper<T>>(problem, start, order, threads);
}

template std::unique_ptr<SimdSweeper> simd_sweeper<double>(const Problem&, const Image&,
                                                           const OrderOptions&, int);
template std::unique_ptr<SimdSweeper> simd_sweeper<float>(const Problem&, const Image&,
                                                          const OrderOptions&, int);

}  // namespace elastica
