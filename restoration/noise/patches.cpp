#include "restoration/noise/patches.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "imaging/resize.hpp"
#include "problems/compute/cosine_transform.hpp"
#include "restoration/channels.hpp"
#include "restoration/noise/clean_parts.hpp"

namespace elastica {
namespace {

constexpr int block_side = 8;
constexpr double wanted_patches = 5000;
using Halves = std::array<Bands, 2>;

double lower_sum(const Halves& halves) {
  double sum = 0;
  for (const Bands& half : halves)
    sum += std::reduce(half.begin(), half.begin() + first_high_band + 1);
  return sum;
}

/// See `Patch::lumpiness`; in the bands `first` and the next.
double lumpiness_of(const std::vector<Halves>& blocks, int first) {
  double count = 0;
  std::array<double, 2> sums{};
  double products = 0;
  for (const Halves& block : blocks) {
    const double black = std::log(block[0][first] + block[0][first + 1]);
    const double white = std::log(block[1][first] + block[1][first + 1]);
    if (!std::isfinite(black + white)) continue;
    ++count;
    sums[0] += black;
    sums[1] += white;
    products += black * white;
  }
  if (count < 2) return 0;
  // A block that is all but constant would outweigh any number of others.
  return std::clamp((products - sums[0] * sums[1] / count) / (count - 1), -2.0, 2.0);
}

/// See `Patch::calm_square`.
double calm_square_of(const Image& part) {
  std::array<std::pair<double, double>, 25> places{};  // The neighbours' range, and the pixel.
  std::size_t count = 0;
  for (int r = 1; r + 1 < part.rows(); r += 3) {
    for (int c = 1; c + 1 < part.cols(); c += 3) {
      const std::array others{part(r - 1, c - 1), part(r - 1, c),    part(r - 1, c + 1),
                              part(r, c - 1),     part(r, c + 1),    part(r + 1, c - 1),
                              part(r + 1, c),     part(r + 1, c + 1)};
      double low = others[0];
      double high = others[0];
      for (const double value : others) {
        low = std::min(low, value);
        high = std::max(high, value);
      }
      places[count++] = {high - low, part(r, c)};
    }
  }
  if (count < 2) return INFINITY;
  const std::span all = std::span(places).first(count);
  std::ranges::partial_sort(all, all.begin() + 2);
  return std::pow(all[0].second - all[1].second, 2) / 2;
}

/// The blocks of a patch, which are smaller or fewer in a small picture.
class PatchShape {
 public:
  explicit PatchShape(const Image& channel)
      : block_rows_(std::min(block_side, channel.rows())),
        block_cols_(std::min(block_side, channel.cols())),
        rows_(channel.rows() >= 3 * block_side ? 2 * block_side : block_rows_),
        cols_(channel.cols() >= 3 * block_side ? 2 * block_side : block_cols_),
        across_(block_cols_),
        down_(block_rows_) {
    for (int r = 0; r < block_rows_; ++r) {
      for (int c = r == 0 ? 1 : 0; c < block_cols_; ++c) {
        bands_[r][c] = band_of(
            std::hypot(1.0 * block_side * r / block_rows_, 1.0 * block_side * c / block_cols_));
        ++counts_[(r + c) % 2][bands_[r][c]];
      }
    }
  }

  int rows() const { return rows_; }
  int cols() const { return cols_; }
  bool too_small() const { return block_rows_ * block_cols_ < block_side; }

  void measure(const Image& part, double factor, Patch& patch) const {
    std::vector<Halves> blocks;
    for (int top = 0; top < rows_; top += block_rows_) {
      for (int left = 0; left < cols_; left += block_cols_) {
        blocks.push_back(energies_at(part, top, left));
      }
    }
    patch.first_block = factor * lower_sum(blocks.front()) / lower_sum(counts_);
    patch.lumpiness = lumpiness_of(blocks, 1);
    patch.spikiness = lumpiness_of(blocks, band_count - 2);
    for (const Halves& block : blocks) {
      for (const int half : {0, 1}) {
        for (int b = 0; b < band_count; ++b) patch.halves[half][b] += factor * block[half][b];
      }
    }
    for (const int half : {0, 1}) take_means(patch.halves[half], counts_[half]);
  }

 private:
  /// The sums of a block's squared coefficients, in the orthonormal cosine transform.
  Halves energies_at(const Image& part, int top, int left) const {
    std::array<double, block_side * block_side> block{};
    std::array<double, block_side * block_side> transposed{};
    const auto for_each_value = [&](const auto& visit) {
      for (int r = 0; r < block_rows_; ++r) {
        for (int c = 0; c < block_cols_; ++c) visit(r, c, r * block_side + c, c * block_side + r);
      }
    };
    // Less a corner, so that a constant block has no energy at all.
    for_each_value(
        [&](int r, int c, int i, int) { block[i] = part(top + r, left + c) - part(top, left); });
    across_.forward(block.data(), block_side, block_rows_);
    for_each_value([&](int, int, int i, int t) { transposed[t] = block[i]; });
    down_.forward(transposed.data(), block_side, block_cols_);
    Halves sums{};
    const double unit = 4.0 / (block_rows_ * block_cols_);
    for_each_value([&](int r, int c, int, int t) {
      const double weight = r + c == 0 ? 0 : r == 0 || c == 0 ? unit / 2 : unit;
      sums[(r + c) % 2][bands_[r][c]] += weight * transposed[t] * transposed[t];
    });
    return sums;
  }

  /// A band that a thin block lacks takes the value of a neighbour.
  void take_means(Bands& sums, const Bands& counts) const {
    const int blocks = (rows_ / block_rows_) * (cols_ / block_cols_);
    double mean = 0;
    for (int b = band_count - 1; b >= 0; --b) {
      if (counts[b] > 0) mean = sums[b] / counts[b];
    }
    for (int b = 0; b < band_count; ++b) {
      if (counts[b] > 0) mean = sums[b] / counts[b];
      sums[b] = mean / blocks;
    }
  }

  int block_rows_;
  int block_cols_;
  int rows_;
  int cols_;
  CosineTransform across_;
  CosineTransform down_;
  std::array<std::array<int, block_side>, block_side> bands_{};
  Halves counts_{};  ///< Of one block's coefficients.
};

/// It moves from slice to slice, or a tall stack would be sampled in one corner only.
int first_sampled(std::size_t slice, int step, int last) {
  return static_cast<int>(37 * slice % static_cast<std::size_t>(std::min(step, last + 1)));
}

/// `variance_kept(parts, patch)` gives the share of the noise that a patch still holds, or 0 to
/// drop it. It may note more in the patch.
template <class VarianceKept>
std::vector<std::vector<Patch>> sample(std::span<const Slice> slices, double wanted,
                                       const VarianceKept& variance_kept) {
  constexpr std::size_t calm_one_in = 5;  // It is only a rough check, and takes time.
  constexpr double most_ignored = 0.6;    // With more, the noise that is left is mostly smoothed.
  // An odd step meets JPEG's blocks and a sensor's mosaic at every offset.
  const int step = std::max(3, static_cast<int>(std::sqrt(pixels_that_count(slices) / wanted)) | 1);
  std::vector<std::vector<Patch>> patches(slices.front().channels.size());
  for (std::size_t index = 0; index < slices.size(); ++index) {
    const Slice& slice = slices[index];
    const PatchShape shape(slice.channels[0]);
    if (shape.too_small()) continue;
    const int last_top = slice.channels[0].rows() - shape.rows();
    const int last_left = slice.channels[0].cols() - shape.cols();
    for (int top = first_sampled(index, step, last_top); top <= last_top; top += step) {
      for (int left = first_sampled(3 * index, step, last_left); left <= last_left; left += step) {
        const auto cut = [&](const auto& grid) {
          return crop(grid, top, left, shape.rows(), shape.cols());
        };
        Patch common{.slice = index};
        if (!slice.ignored.empty()) common.ignored = share_missing(cut(slice.ignored));
        if (common.ignored > most_ignored) continue;
        std::vector<Image> parts(slice.channels.size());
        std::ranges::transform(slice.channels, parts.begin(), cut);
        const double kept = variance_kept(parts, common) * (1 - common.ignored);
        if (kept == 0) continue;
        to_opponent(parts);
        for (std::size_t k = 0; k < parts.size(); ++k) {
          Patch& patch = patches[k].emplace_back(common);
          shape.measure(parts[k], 1 / kept, patch);
          if (patches[k].size() % calm_one_in == 1)
            patch.calm_square = calm_square_of(parts[k]) / kept;
          patch.brightness = mean_of(parts[parts.size() == 3 ? 0 : k]);
        }
      }
    }
  }
  return patches;
}

}  // namespace

double detail_in(std::span<const Patch> patches, const ChannelNoise& noise) {
  const BrightnessCurve curve = noise.curve.softened(noise.variance());
  const double lower_bands = mean_over_bands(noise.spectrum, 0, 4);
  return mean_over(patches, [&](const Patch& patch) {
    const double signal = patch.first_block - lower_bands * noise.curve(patch.brightness);
    return std::sqrt(std::max(signal, 0.0) / curve(patch.brightness));
  });
}

void normalise(ChannelNoise& noise, std::span<const Patch> patches) {
  if (patches.empty()) return;
  const double mean =
      mean_over(patches, [&](const Patch& patch) { return noise.curve(patch.brightness); });
  noise.curve = noise.curve.times(1 / mean);
  for (double& band : noise.spectrum) band *= mean;
}

Bands Patch::energies() const {
  Bands both{};
  for (int b = 0; b < band_count; ++b) both[b] = (halves[0][b] + halves[1][b]) / 2;
  return both;
}

std::vector<std::vector<Patch>> sample_patches(std::span<const Slice> slices) {
  return sample(slices, wanted_patches, [](std::span<const Image>, const Patch&) { return 1.0; });
}

std::vector<std::vector<Patch>> sample_patches(std::span<const Slice> slices,
                                               const Clipping& clipping) {
  constexpr double most_clipped = 0.7;  // Beyond it, too little is left to measure.
  constexpr double least_share = 0.05;  // It bounds the time that goes to blank patches.
  const CleanParts clean(slices, clipping.range());
  const double wanted = wanted_patches / std::max(clean.share_not_blank(), least_share);
  auto patches = sample(slices, wanted, [&](std::span<const Image> parts, Patch& patch) {
    if (!std::ranges::any_of(parts, varies)) return 0.0;
    clean.look_in(parts, patch);
    patch.clipped = clipping.share_in(parts);
    if (patch.clipped <= slightly_clipped) return 1.0;
    return patch.clipped > most_clipped && !patch.blank_value
               ? 0.0
               : Clipping::variance_left(std::min(patch.clipped, most_clipped));
  });
  clean.mark_padding(patches);
  return patches;
}

}  // namespace elastica
