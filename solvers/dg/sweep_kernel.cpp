// Moves vectors of independent pixels between memory and their root searches.
#include "solvers/dg/sweep_kernel.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "problems/compute/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solvers/dg/sweep_kernel.cpp"
#include <hwy/foreach_target.h>

#include <hwy/cache_control.h>

#include "solvers/dg/lane_search-inl.hpp"
#include "solvers/dg/partition.hpp"

HWY_BEFORE_NAMESPACE();
namespace elastica::HWY_NAMESPACE {
namespace {

/// A search is one long chain of dependent operations, so several take turns to hide its latency.
template <class T, bool Curved>
class Batch {
 public:
  Batch(SweepState<T>& state, const SimdSettings& settings)
      : weights_(settings.energy.model, settings.energy.tv_smoothing),
        settings_{settings.root_tolerance, wants_first_root(settings.root_tolerance)},
        state_(state),
        step_(settings.step),
        settled_decrease_(settings.settled_decrease) {}

  SweepResult run(const SweepTask& task, Rests& rests) {
    const int lag = state_.schedule.lag;
    std::uint8_t* rest = nullptr;
    if (settled_decrease_ > 0) {
      std::size_t vectors = 0;
      for (const FrontRun& run : task.runs) vectors += hwy::DivCeil(run.count, V::width);
      rests.resize(vectors);
      rest = rests.data();
    }
    for (const FrontRun& run : task.runs) {
      for (int i = 0; i < run.count; i += V::width) {
        slots_[size_].rest = rest;
        if (rest != nullptr && *rest++ > 0) {
          --*slots_[size_].rest;
          continue;
        }
        add_run({run.first.row - lag * i, run.first.col + i}, std::min(V::width, run.count - i));
      }
      if (!state_.schedule.runs_are_independent) finish();
    }
    for (const std::span<const Pixel> pixels : task.scattered) {
      for (std::size_t i = 0; i < pixels.size(); i += V::width) {
        slots_[size_].rest = nullptr;
        add_scattered(pixels.subspan(i, std::min<std::size_t>(V::width, pixels.size() - i)));
      }
      finish();
    }
    finish();
    return {decrease_.sum(), step_square_.sum(), static_cast<double>(evaluations_)};
  }

 private:
  using V = Lanes<T>;
  using Energy = LocalEnergy<V, Curved>;
  static constexpr int radius = Energy::radius;
  /// As many as fit the first-level cache beside the pixels.
  static constexpr int capacity = !Curved ? 4 : std::is_same_v<T, float> ? 3 : 2;
  static constexpr double longest_rest = 15;

  struct Slot {
    Energy energy;
    LaneSearch<V> search;
    Expansion<V> near_zero;
    V value;
    V slope;
    T* destination;  ///< Of a run; null for scattered pixels.
    const Pixel* pixels;
    std::uint8_t* rest;
    int count;
  };

  static bool near_edge(int low, int high, int size) {
    return low < radius || high + radius >= size;
  }

  /// A colour class steps over several fronts at once; fetch those that its next run adds.
  ELASTICA_INLINE void prefetch_next_run(std::ptrdiff_t offset) const {
    constexpr int step = colour_count(radius);
    constexpr int reach = (front_lag(radius) + 1) * radius;
    hwy::Prefetch(state_.data.origin() + offset + state_.u.offset(step, 0));
    ELASTICA_UNROLL
    for (int front = reach + 1; front <= reach + step; ++front) {
      hwy::Prefetch(state_.u.origin() + offset + V::width + state_.u.offset(front, 0));
    }
  }

  /// A whole vector also holds pixels that the step discards, which other threads may be writing:
  /// lanes past the run, places outside the image, and the two corners that TV-ε lacks. The thread
  /// sanitiser gets this load instead, so that it reports only the races that could matter.
  ELASTICA_INLINE V load_used_lanes(Pixel first, int count, int dy, int dx) const {
    std::array<T, V::width> values{};
    for (int i = 0; i < count && (Curved || dy * dx != 1); ++i) {
      const int row = std::clamp(first.row - state_.schedule.lag * i + dy, 0, state_.rows - 1);
      const int col = std::clamp(first.col + i + dx, 0, state_.cols - 1);
      values[i] = state_.u.origin()[state_.u.offset(row, col)];
    }
    return V::load(values.data());
  }

  HWY_NOINLINE void add_run(Pixel first, int count) {
    const std::ptrdiff_t offset = state_.u.offset(first.row, first.col);
    T* centre = state_.u.origin() + offset;
    Window<V, radius> window;
    ELASTICA_UNROLL
    for (int dy = -radius; dy <= radius; ++dy) {
      ELASTICA_UNROLL
      for (int dx = -radius; dx <= radius; ++dx) {
        window.at(dy, dx) = HWY_IS_TSAN ? load_used_lanes(first, count, dy, dx)
                                        : V::load(centre + state_.u.offset(dy, dx));
      }
    }
    window.data = V::load(state_.data.origin() + offset);
    prefetch_next_run(offset);
    const int lag = state_.schedule.lag;
    const bool at_edge = near_edge(first.row - lag * (count - 1), first.row, state_.rows) ||
                         near_edge(first.col, first.col + count - 1, state_.cols);
    window.has_left = window.has_right = window.has_up = window.has_down = 1;
    if (at_edge) {
      repeat_edges(window, V(first.row) - V::lane_numbers() * lag, V::lane_numbers() + first.col);
    }
    add(window, centre, nullptr, count);
  }

  HWY_NOINLINE void add_scattered(std::span<const Pixel> pixels) {
    using Index = hwy::MakeSigned<T>;
    std::array<Index, V::width> offsets;
    std::array<T, V::width> rows;
    std::array<T, V::width> cols;
    const int count = static_cast<int>(pixels.size());
    for (int i = 0; i < V::width; ++i) {
      const Pixel pixel = pixels[std::min(i, count - 1)];
      offsets[i] = static_cast<Index>(state_.u.offset(pixel.row, pixel.col));
      rows[i] = static_cast<T>(pixel.row);
      cols[i] = static_cast<T>(pixel.col);
    }
    const typename V::Tag tag;
    const auto indices = hn::LoadU(hn::RebindToSigned<typename V::Tag>(), offsets.data());
    Window<V, radius> window;
    for (int dy = -radius; dy <= radius; ++dy) {
      for (int dx = -radius; dx <= radius; ++dx) {
        window.at(dy, dx) =
            hn::GatherIndex(tag, state_.u.origin() + state_.u.offset(dy, dx), indices);
      }
    }
    window.data = hn::GatherIndex(tag, state_.data.origin(), indices);
    repeat_edges(window, V::load(rows.data()), V::load(cols.data()));
    add(window, nullptr, pixels.data(), count);
  }

  ELASTICA_INLINE void repeat_edges(Window<V, radius>& window, V row, V col) const {
    const V rows_below = V(state_.rows - 1) - row;
    const V cols_right = V(state_.cols - 1) - col;
    ELASTICA_UNROLL
    for (int d = 1; d <= radius; ++d) {
      ELASTICA_UNROLL
      for (int i = -radius; i <= radius; ++i) {
        window.at(-d, i) = select(row < d, window.at(1 - d, i), window.at(-d, i));
        window.at(d, i) = select(rows_below < d, window.at(d - 1, i), window.at(d, i));
      }
    }
    ELASTICA_UNROLL
    for (int d = 1; d <= radius; ++d) {
      ELASTICA_UNROLL
      for (int i = -radius; i <= radius; ++i) {
        window.at(i, -d) = select(col < d, window.at(i, 1 - d), window.at(i, -d));
        window.at(i, d) = select(cols_right < d, window.at(i, d - 1), window.at(i, d));
      }
    }
    window.has_left = select(col < 1, V(0), V(1));
    window.has_right = select(cols_right < 1, V(0), V(1));
    window.has_up = select(row < 1, V(0), V(1));
    window.has_down = select(rows_below < 1, V(0), V(1));
  }

  ELASTICA_INLINE void add(const Window<V, radius>& window, T* destination, const Pixel* pixels,
                           int count) {
    Slot& slot = slots_[size_];
    slot.near_zero = slot.energy.set(window, weights_);
    if (pixels != nullptr && state_.residual) add_residual(slot, pixels, count);
    slot.value = window.at(0, 0);
    slot.destination = destination;
    slot.pixels = pixels;
    slot.count = count;
    evaluations_ += count;
    if (++size_ == capacity) finish();
  }

  HWY_NOINLINE void add_residual(Slot& slot, const Pixel* pixels, int count) const {
    std::array<T, V::width> back_projections{};
    std::array<T, V::width> squared_norms{};
    for (int i = 0; i < count; ++i) {
      const Residual::Parabola parabola = state_.residual->at(pixels[i]);
      back_projections[i] = static_cast<T>(parabola.back_projection);
      squared_norms[i] = static_cast<T>(parabola.squared_norm);
    }
    slot.energy.add_parabola(V::load(back_projections.data()), V::load(squared_norms.data()),
                             slot.near_zero);
  }

  ELASTICA_INLINE V inverse_tau(const Slot& slot) const {
    if (step_.with_data == 0 && step_.in_hole == 0) return step_.least;
    const V h = max(slot.near_zero.half_second, step_.least);
    return select(slot.energy.known() > 0, positive_sqrt(h) * step_.with_data, h * step_.in_hole) +
           step_.least;
  }

  HWY_NOINLINE void finish() {
    Slot* searching[capacity];  // GCC 14 mixes up std::arrays of pointers, and warns of overruns.
    int left = 0;
    for (int i = 0; i < size_; ++i) {
      Slot& slot = slots_[i];
      searching[left] = &slot;
      left += slot.search.begin(slot.value, weights_.resolution(slot.value), inverse_tau(slot),
                                slot.near_zero, V::first(slot.count), settings_);
    }
    while (left > 0) {
      for (int i = 0; i < left; ++i) {
        Slot& slot = *searching[i];
        slot.slope = slot.energy.slope(slot.search.beta(), weights_);
      }
      int kept = 0;
      for (int i = 0; i < left; ++i) {
        Slot& slot = *searching[i];
        evaluations_ += slot.search.active_lanes();
        searching[kept] = &slot;
        kept += slot.search.advance(slot.slope, settings_) ? 1 : 0;
      }
      left = kept;
    }
    for (int i = 0; i < size_; ++i) store(slots_[i]);
    size_ = 0;
  }

  ELASTICA_INLINE void store(const Slot& slot) {
    decrease_ += slot.search.decrease();
    step_square_ += slot.search.length() * slot.search.length();
    if (slot.rest != nullptr) {
      const double gain = slot.search.decrease().sum();
      const double par = settled_decrease_ * slot.count;
      *slot.rest = static_cast<std::uint8_t>(gain * longest_rest > par ? par / gain : longest_rest);
    }
    if (slot.destination != nullptr)
      return slot.search.new_value().store(slot.destination, slot.count);
    std::array<T, V::width> values;
    slot.search.new_value().store(values.data());
    for (int i = 0; i < slot.count; ++i) {
      T& value = state_.u.origin()[state_.u.offset(slot.pixels[i].row, slot.pixels[i].col)];
      if (state_.residual) state_.residual->move(slot.pixels[i], double{values[i]} - value);
      value = values[i];
    }
  }

  std::array<Slot, capacity> slots_;
  Weights<V> weights_;
  SearchSettings<V> settings_;
  V decrease_ = 0;
  V step_square_ = 0;
  SweepState<T>& state_;
  StepRule step_;
  double settled_decrease_;
  long evaluations_ = 0;
  int size_ = 0;
};

template <class T>
SweepResult run_batches(SweepState<T>& state, const SweepTask& task, const SimdSettings& settings,
                        Rests& rests) {
  if (settings.energy.model.b == 0) return Batch<T, false>(state, settings).run(task, rests);
  return Batch<T, true>(state, settings).run(task, rests);
}

}  // namespace

SweepResult run_double(SweepState<double>& state, const SweepTask& task,
                       const SimdSettings& settings, Rests& rests) {
  return run_batches(state, task, settings, rests);
}

SweepResult run_float(SweepState<float>& state, const SweepTask& task, const SimdSettings& settings,
                      Rests& rests) {
  return run_batches(state, task, settings, rests);
}

}  // namespace elastica::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elastica {

HWY_EXPORT(run_double);
HWY_EXPORT(run_float);

SweepResult run_sweep_task(SweepState<double>& state, const SweepTask& task,
                           const SimdSettings& settings, Rests& rests) {
  return HWY_DYNAMIC_DISPATCH(run_double)(state, task, settings, rests);
}

SweepResult run_sweep_task(SweepState<float>& state, const SweepTask& task,
                           const SimdSettings& settings, Rests& rests) {
  return HWY_DYNAMIC_DISPATCH(run_float)(state, task, settings, rests);
}

}  // namespace elastica
#endif
