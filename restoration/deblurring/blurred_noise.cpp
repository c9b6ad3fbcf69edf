#include "restoration/deblurring/blurred_noise.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <numeric>
#include <set>

#include "restoration/channels.hpp"
#include "restoration/noise/estimate.hpp"

namespace elastica {
namespace {

/// The mean square of the steps between JPEG's blocks. The noise estimate looks at flat places,
/// where JPEG leaves no error, but these show it everywhere: a blurred picture has no steps of its
/// own. The lesser of the two directions is taken, so a straight frame does not count.
double squared_block_steps(const Slice& slice) {
  constexpr int block = 8;
  constexpr int most_lines = 256;
  const Shape shape = slice.channels[0].shape();
  double least = INFINITY;
  for (const bool down : {false, true}) {
    const auto [lines, length] = down ? Shape{shape.cols, shape.rows} : shape;
    std::array<double, block> sums{};
    double count = 0;
    for (int line = 0; line < lines; line += lines / most_lines + 1) {
      for (int i = 0; i < (length - 3) / block * block; ++i, ++count) {
        double step = 0;  // Half the third difference, in which smooth slopes cancel.
        for (const Image& channel : slice.channels) {
          const auto at = [&](int k) { return down ? channel(i + k, line) : channel(line, i + k); };
          step += (at(0) - 3 * at(1) + 3 * at(2) - at(3)) / 2 /
                  static_cast<double>(slice.channels.size());
        }
        sums[i % block] += step * step;
      }
    }
    std::ranges::sort(sums);
    // The picture's own edges differ by chance between the places in a block. The spread among
    // the lesser places shows by how much.
    const double chance = 2 * (sums[block / 2] - sums.front());
    const double excess = std::max(sums.back() - sums[block / 2] - chance, 0.0);
    least = std::min(least, count > 0 ? excess * block / count : 0);
  }
  return least;
}

/// Of rounding to integers. That too leaves flat places flat, and turns gentle slopes into steps.
double rounding_variance(const Image& channel) {
  constexpr std::size_t fewest_levels = 8;  // With fewer it is a drawing, whose levels are exact.
  constexpr std::size_t most_samples = 20'000;
  std::set<double> levels;
  for (std::size_t i = 0; i < channel.size(); i += channel.size() / most_samples | 1)
    levels.insert(channel[i]);
  if (levels.size() < fewest_levels) return 0;
  std::vector<double> steps;
  std::adjacent_difference(levels.begin(), levels.end(), std::back_inserter(steps));
  const double step = *std::min_element(steps.begin() + 1, steps.end());
  return step * step / 12;
}

}  // namespace

NoiseModel noise_of_blurred(std::span<const Slice> slices, std::optional<double> sigma) {
  const DenoiseOptions gaussian{{}, Noise::gaussian, sigma};
  NoiseModel noise = estimate_noise(slices, Clipping(slices, value_range(slices)), gaussian);
  if (sigma) return noise;
  const Slice& middle = slices[slices.size() / 2];
  const double stored = squared_block_steps(middle) + rounding_variance(middle.channels[0]);
  for (std::size_t k = 0; k < noise.channels.size(); ++k) {
    // The middle frequencies, as cameras and JPEG leave too little of the highest. The lowest hold
    // the picture, except in a colour difference.
    Bands& spectrum = noise.channels[k].spectrum;
    const int first_band = noise.role_of(k) == Role::colour ? 0 : 2;
    spectrum.fill(mean_over_bands(spectrum, first_band, first_high_band - 1) + stored);
  }
  return noise;
}

}  // namespace elastica
