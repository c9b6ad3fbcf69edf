// Runs a schedule's tasks on threads.
#include <cstddef>
#include <limits>
#include <vector>

#include "solvers/dg/sweep_kernel.hpp"
#include "solvers/dg/sweeper.hpp"

namespace elastica {
namespace {

template <class T>
SweepState<T> empty_state(const Problem& problem, const OrderOptions& order) {
  const int rows = problem.rows();
  const int cols = problem.cols();
  Schedule schedule = make_schedule(order, rows, cols, problem.dependency_radius());
  const int lag = schedule.lag;
  return {problem.model().at_unit_spacing(), rows, cols, std::move(schedule), {rows, cols, lag},
          {rows, cols, lag}};
}

template <class T>
class SimdSweeper final : public Sweeper {
 public:
  SimdSweeper(const Problem& problem, const Image& start, const OrderOptions& order, int threads)
      : state_(empty_state<T>(problem, order)), scale_(problem.model().scale()), threads_(threads) {
    const Mask& missing = problem.missing();
    state_.u.for_each_pixel(threads, [&](int r, int c, std::ptrdiff_t offset) {
      state_.u.origin()[offset] = static_cast<T>(start(r, c));
      state_.data.origin()[offset] = !missing.empty() && missing(r, c) != 0
                                         ? std::numeric_limits<T>::quiet_NaN()
                                         : static_cast<T>(problem.data()(r, c));
    });
    for (const auto& stage : state_.schedule.stages) results_.resize(results_.size() + stage.size());
  }

  SweepResult sweep(const SweepSettings& settings) override {
    SweepSettings unit = settings;
    unit.tau *= scale_;
#pragma omp parallel num_threads(threads_) if (threads_ > 1)
    {
      SweepResult* results = results_.data();
      for (const auto& stage : state_.schedule.stages) {
#pragma omp for schedule(guided)
        for (std::size_t i = 0; i < stage.size(); ++i) {
          results[i] = run_sweep_task(state_, stage[i], unit);
        }
        results += stage.size();
      }
    }
    SweepResult total;
    for (const SweepResult& result : results_) total += result;
    total.decrease *= scale_;
    return total;
  }

  void publish(Image& u) const override {
    state_.u.for_each_pixel(threads_, [&](int r, int c, std::ptrdiff_t offset) {
      u(r, c) = state_.u.origin()[offset];
    });
  }

 private:
  SweepState<T> state_;
  double scale_;
  int threads_;
  std::vector<SweepResult> results_;  ///< One a task, so that they are summed in a fixed order.
};

}  // namespace

template <class T>
std::unique_ptr<Sweeper> simd_sweeper(const Problem& problem, const Image& start,
                                      const OrderOptions& order, int threads) {
  return std::make_unique<SimdSweeper<T>>(problem, start, order, threads);
}

template std::unique_ptr<Sweeper> simd_sweeper<double>(const Problem&, const Image&,
                                                       const OrderOptions&, int);
template std::unique_ptr<Sweeper> simd_sweeper<float>(const Problem&, const Image&,
                                                      const OrderOptions&, int);

}  // namespace elastica
