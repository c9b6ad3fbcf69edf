// Blocks of 4, 8 and 16 pixels a side are filtered, and averaged with more weight on those that let
// less noise through: large ones in smooth places, small ones at edges. A row of blocks shares its
// vertical transforms, and each lane of a vector takes one block.
#include "restoration/finishing/texture.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "problems/compute/aligned_buffer.hpp"
#include "problems/compute/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "restoration/finishing/texture.cpp"
#include <hwy/foreach_target.h>

#include "restoration/finishing/fast_cosine-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace elastica::HWY_NAMESPACE {
namespace {

using V = Lanes<float>;

/// Rows are stored as four runs, each of every fourth column. Like pixels of blocks that are four
/// columns apart then load as one vector.
class Dealt {
 public:
  Dealt(int rows, int cols)
      : rows_(rows),
        cols_(cols),
        run_((cols / texture_grid + V::width - 1) / V::width * V::width),
        values_(static_cast<std::size_t>(rows + 1) * length()) {}  // Loads run past the last row.

  explicit Dealt(const Grid<float>& plane) : Dealt(plane.rows(), plane.cols()) {
    for (int r = 0; r < rows(); ++r) {
      const float* from = plane.row(r);
      float* to = row(r);
      for (int i = 0; i < cols_ / texture_grid; ++i) {
        for (int k = 0; k < texture_grid; ++k) to[k * run_ + i] = from[texture_grid * i + k];
      }
    }
  }

  Grid<float> gathered() const {
    Grid<float> plane(rows(), cols_);
    for (int r = 0; r < rows(); ++r) {
      const float* from = row(r);
      float* to = plane.row(r);
      for (int i = 0; i < cols_ / texture_grid; ++i) {
        for (int k = 0; k < texture_grid; ++k) to[texture_grid * i + k] = from[k * run_ + i];
      }
    }
    return plane;
  }

  int rows() const { return rows_; }
  int cols() const { return cols_; }
  int length() const { return texture_grid * run_; }
  int place(unsigned c) const {
    return static_cast<int>(c % texture_grid * run_ + c / texture_grid);
  }
  float* row(int r) { return values_.data() + static_cast<std::size_t>(r) * length(); }
  const float* row(int r) const { return values_.data() + static_cast<std::size_t>(r) * length(); }
  void clear() { std::fill_n(values_.data(), values_.size(), 0.0F); }

 private:
  int rows_;
  int cols_;
  int run_;
  AlignedBuffer<float> values_;
};

struct Planes {
  Dealt noisy;
  Dealt pilot;
  Dealt factors;
  Dealt brightness;
  Dealt sum;
  Dealt weight;
};

/// The blocks of one size.
struct Blocks {
  double weight;  ///< Of them all together.
  int across;     ///< From one to the next: 1, 2 or 4 columns.
  int down;
};

/// One run of the filter. The signal's amplitude at a frequency is taken as a sum of the first
/// three times their coefficients.
struct Round {
  double pilot;
  double noisy;
  double brightness;
  double neighbours;  ///< The share of the next frequencies' signal that is added.
  double pilot_mean;  ///< The pilot's share in a block's mean, which it has from a wider area.
  double taper;       ///< The power of the sine that weighs a block's pixels.
  Blocks small;
  Blocks medium;
  Blocks large;
};

// The first round's pilot is the model's result, and the second's is the first's result. Fitted for
// PSNR on the pictures that docs/reference/restoration.md names.
constexpr std::array<Round, 2> grey_rounds{{
    {0.92, 0.125, 0, 0.008, 1, 0.45, {3.5, 2, 1}, {1, 4, 2}, {0.75, 4, 4}},
    {1, 0, 0, 0.09, 0.2, 1, {2, 2, 1}, {1, 2, 2}, {1.3, 4, 4}},
}};
constexpr std::array<Round, 2> brightness_rounds{{
    {0.92, 0.125, 0, 0, 1, 0.45, {1, 2, 2}, {1, 4, 4}, {0.75, 4, 8}},
    {1, 0, 0, 0.09, 0.2, 1, {2, 2, 1}, {1, 4, 2}, {1.3, 4, 8}},
}};
constexpr std::array<Round, 2> colour_rounds{{
    {0.38, 0.1, -0.95, 0, 1, 0.45, {}, {1, 4, 4}, {0.75, 4, 8}},
    {1, 0, -0.8, 0.09, 0.2, 1, {}, {1, 4, 4}, {1.3, 4, 8}},
}};

ELASTICA_INLINE void add_to(float* sum, V value, V weight) {
  mul_add(value, weight, V::load(sum)).store(sum);
}

template <int N>
class BlockFilter {
 public:
  BlockFilter(Planes& planes, const Bands& spectrum, const Round& round, const Blocks& blocks)
      : planes_(planes), round_(round), blocks_(blocks) {
    constexpr double least_variance = 1e-4;
    const double smoothed_for = mean_over_bands(spectrum, 1, 3);
    double total = 0;
    for (int r = 0; r < N; ++r) {
      window_[r] =
          static_cast<float>(std::pow(std::sin(std::numbers::pi * (r + 0.5) / N), round.taper));
      for (int c = 0; c < N; ++c) {
        const int i = r * N + c;
        const double variance = at_frequency(spectrum, std::hypot(r, c) * 8 / N) + least_variance;
        const double scale = cosine_weight(N, r) * cosine_weight(N, c);
        scales_[i] = static_cast<float>(scale);
        precisions_[i] = static_cast<float>(scale / variance);
        // Where the noise is weaker than the model smoothed for, the pilot has lost more than it.
        of_noisy_[i] = static_cast<float>(
            std::min(round.noisy * std::max(smoothed_for / variance, 1.0), 0.35));
        shares_[i] = static_cast<float>(variance);
        total += variance;
      }
    }
    for (float& share : shares_) share /= static_cast<float>(total);
  }

  /// Adds the blocks to the sum. Their rows are staggered, so that edges meet them at any offset.
  void run() {
    for (int top = 0; top + N <= planes_.noisy.rows(); top += blocks_.down) {
      transform_columns(planes_.noisy, top, noisy_);
      transform_columns(planes_.pilot, top, pilot_);
      if (guided()) transform_columns(planes_.brightness, top, brightness_);
      filtered_.clear();
      weights_.clear();
      const int stagger = top / blocks_.down % blocks_.across;
      for (int first = stagger; first < texture_grid; first += blocks_.across) {
        const int count = (cols_ - N - first + texture_grid) / texture_grid;
        for (int block = 0; block < count; block += V::width) {
          filter_blocks(top, first + texture_grid * block, count - block);
        }
      }
      add_rows(top);
    }
  }

 private:
  using Spectrum = std::array<V, std::size_t{N} * N>;

  bool guided() const { return planes_.brightness.rows() > 0; }

  static HWY_NOINLINE void transform_columns(const Dealt& plane, int top, Dealt& strip) {
    for (int i = 0; i < plane.length(); i += V::width) {
      std::array<V, N> column;
      for (int r = 0; r < N; ++r) column[r] = V::load(plane.row(top + r) + i);
      fast_cosine<N>(column.data());
      for (int r = 0; r < N; ++r) column[r].store(strip.row(r) + i);
    }
  }

  HWY_NOINLINE void transform_rows(const Dealt& strip, Spectrum& spectrum) const {
    for (int r = 0; r < N; ++r) {
      std::array<V, N> row;
      for (int c = 0; c < N; ++c) row[c] = V::load(strip.row(r) + places_[c]);
      fast_cosine<N>(row.data());
      for (int c = 0; c < N; ++c) spectrum[r * N + c] = row[c];
    }
  }

  /// The mean over two rows of each block.
  ELASTICA_INLINE V noise_factor(int top) const {
    V sum = 0.0;
    for (const int r : {top + N / 4, top + N - 1 - N / 4}) {
      for (const int place : places_) sum += V::load(planes_.factors.row(r) + place);
    }
    return max(sum * (0.5 / N), 1e-6);
  }

  /// The multiple of the brightness that best explains a block, or less if that is in doubt.
  ELASTICA_INLINE V share_of(const Spectrum& brightness, const Spectrum& noisy, V factor) const {
    V product = 0.0;
    V square = factor * 3.3;
    for (int i = 1; i < N * N; ++i) {
      const V whitened = brightness[i] * precisions_[i];
      product = mul_add(whitened, noisy[i], product);
      square = mul_add(whitened, brightness[i], square);
    }
    const V share = product / square;
    const V evidence = share * product;
    return share * evidence / mul_add(factor, 0.5, evidence);
  }

  /// Writes the signal's variance over the noise's in place of the pilot. For a colour, it also
  /// takes out of `values` what the brightness explains, and leaves that in `explained`.
  template <bool Guided>
  ELASTICA_INLINE void estimate_signal(Spectrum& values, Spectrum& pilot, Spectrum& explained,
                                       V factor) const {
    const V share = Guided ? share_of(explained, values, factor) : V(0.0);
    const V of_pilot = round_.pilot;
    const V of_brightness = round_.brightness;
    pilot[0] = 0.0;
    for (int i = 1; i < N * N; ++i) {
      V amplitude = pilot[i] * of_pilot;
      if constexpr (Guided) {
        explained[i] = share * explained[i];
        values[i] = values[i] - explained[i];
        amplitude = mul_add(explained[i], of_brightness, amplitude);
      }
      amplitude = mul_add(values[i], of_noisy_[i], amplitude);
      pilot[i] = amplitude * amplitude * precisions_[i];
    }
  }

  /// Returns the share of the noise that passes.
  template <bool WithNeighbours>
  ELASTICA_INLINE V shrink(Spectrum& values, const Spectrum& signal, V factor) const {
    const V share_of_near = round_.neighbours;
    const V most_near = factor * 16;
    V passed = shares_[0] * 0.7;
    for (int r = 0; r < N; ++r) {
      const V* above = &signal[std::max(r - 1, 0) * N];
      const V* below = &signal[std::min(r + 1, N - 1) * N];
      const V* here = &signal[r * N];
      V in_row = 0.0;
      HWY_UNROLL(16)
      for (int c = 0; c < N; ++c) {
        if (c == 0 && r == 0) continue;
        V strength = here[c];
        if constexpr (WithNeighbours) {
          const V near =
              (above[c] + below[c]) + (here[std::max(c - 1, 0)] + here[std::min(c + 1, N - 1)]);
          strength = mul_add(min(near, most_near), share_of_near, strength);
        }
        const V gain = strength / (factor + strength);
        values[r * N + c] = values[r * N + c] * gain;
        in_row = mul_add(gain * gain, shares_[r * N + c], in_row);
      }
      passed += in_row;
    }
    return passed;
  }

  void filter_blocks(int top, int left, int count) {
    for (int c = 0; c < N; ++c) places_[c] = noisy_.place(left + c);
    const V factor = noise_factor(top);
    Spectrum values;
    Spectrum pilot;
    Spectrum explained;
    transform_rows(noisy_, values);
    transform_rows(pilot_, pilot);
    values[0] = mul_add(pilot[0] - values[0], round_.pilot_mean, values[0]);
    if (guided()) {
      transform_rows(brightness_, explained);
      estimate_signal<true>(values, pilot, explained, factor);
    } else {
      estimate_signal<false>(values, pilot, explained, factor);
    }
    const V passed = round_.neighbours > 0 ? shrink<true>(values, pilot, factor)
                                           : shrink<false>(values, pilot, factor);
    if (guided()) {
      for (int i = 1; i < N * N; ++i) values[i] += explained[i];
    }
    const V weight =
        V(blocks_.weight * blocks_.across * blocks_.down / (N * N)) / (passed * passed);
    add_blocks(values, select(V::first(count), weight, 0.0));
  }

  HWY_NOINLINE void add_blocks(const Spectrum& spectrum, V weight) {
    std::array<V, N> weights;
    for (int c = 0; c < N; ++c) {
      weights[c] = weight * window_[c];
      add_to(weights_.row(0) + places_[c], weights[c], 1.0);
    }
    for (int r = 0; r < N; ++r) {
      std::array<V, N> row;
      for (int c = 0; c < N; ++c) row[c] = spectrum[r * N + c] * scales_[r * N + c];
      fast_cosine_transposed<N>(row.data());
      for (int c = 0; c < N; ++c) add_to(filtered_.row(r) + places_[c], row[c], weights[c]);
    }
  }

  void add_rows(int top) {
    for (int i = 0; i < filtered_.length(); i += V::width) {
      std::array<V, N> column;
      for (int r = 0; r < N; ++r) column[r] = V::load(filtered_.row(r) + i);
      fast_cosine_transposed<N>(column.data());
      const V weight = V::load(weights_.row(0) + i);
      for (int r = 0; r < N; ++r) {
        add_to(planes_.sum.row(top + r) + i, column[r], window_[r]);
        add_to(planes_.weight.row(top + r) + i, weight, window_[r]);
      }
    }
  }

  using Table = std::array<float, std::size_t{N} * N>;

  Planes& planes_;
  Round round_;
  Blocks blocks_;
  int cols_ = planes_.noisy.cols();
  Table scales_{};
  Table precisions_{};
  Table of_noisy_{};
  Table shares_{};  ///< Of the noise's variance.
  std::array<float, N> window_{};
  std::array<int, N> places_{};  ///< Of the columns of the first block in hand.
  // One row of blocks, transformed vertically.
  Dealt noisy_{N, cols_};
  Dealt pilot_{N, cols_};
  Dealt brightness_{N, cols_};
  Dealt filtered_{N, cols_};
  Dealt weights_{1, cols_};
};

/// Replaces the pilot by the filter's result.
void refine(Planes& planes, const Bands& spectrum, const Round& round) {
  planes.sum.clear();
  planes.weight.clear();
  if (round.small.weight > 0) BlockFilter<4>(planes, spectrum, round, round.small).run();
  BlockFilter<8>(planes, spectrum, round, round.medium).run();
  BlockFilter<16>(planes, spectrum, round, round.large).run();
  for (int r = 0; r < planes.pilot.rows(); ++r) {
    for (int i = 0; i < planes.pilot.length(); i += V::width) {
      // At the border, the pilot stands in where no block falls.
      const V weight = V::load(planes.weight.row(r) + i);
      float* pilot = planes.pilot.row(r) + i;
      select(weight > 0.0, V::load(planes.sum.row(r) + i) / weight, V::load(pilot)).store(pilot);
    }
  }
}

}  // namespace

Grid<float> filter_texture(const TextureInput& input) {
  const int rows = input.noisy.rows();
  const int cols = input.noisy.cols();
  Planes planes{Dealt(input.noisy),      Dealt(input.smoothed), Dealt(input.factors),
                Dealt(input.brightness), Dealt(rows, cols),     Dealt(rows, cols)};
  const auto& rounds = input.role == Role::grey         ? grey_rounds
                       : input.role == Role::brightness ? brightness_rounds
                                                        : colour_rounds;
  for (Round round : rounds) {
    round.noisy *= 1 - 0.7 * input.blankness;
    round.pilot_mean = std::lerp(round.pilot_mean, 1.0, input.blankness);
    refine(planes, input.spectrum, round);
  }
  return planes.pilot.gathered();
}

}  // namespace elastica::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elastica {

HWY_EXPORT(filter_texture);

Grid<float> recover_texture(const TextureInput& input) {
  return HWY_DYNAMIC_DISPATCH(filter_texture)(input);
}

}  // namespace elastica
#endif
