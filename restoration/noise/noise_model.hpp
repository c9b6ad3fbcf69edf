#pragma once

#include <array>
#include <cmath>
#include <vector>

namespace elastica {

/// Rings of equal frequency in the cosine transform of an 8×8 block, from the lowest to the
/// highest.
inline constexpr int band_count = 7;
inline constexpr int first_high_band = 4;  ///< From here up, a photograph holds little.
using Bands = std::array<double, band_count>;

/// How many of the block's coefficients lie in each band.
inline constexpr Bands band_sizes{3, 4, 7, 13, 13, 15, 8};

/// The band of a frequency, which is in half-waves across 8 pixels and not zero.
int band_of(double frequency);

/// The mean over the coefficients of the bands first..last.
double mean_over_bands(const Bands& bands, int first = 0, int last = band_count - 1);

/// Interpolates between the bands' middles.
double at_frequency(const Bands& bands, double frequency);

/// A factor on the noise's variance: straight between its knots, and level beyond them.
class BrightnessCurve {
 public:
  struct Knot {
    double brightness;
    double factor;
  };

  /// 1 everywhere.
  BrightnessCurve() = default;
  /// Brightness must rise from knot to knot, and factors be positive.
  explicit BrightnessCurve(std::vector<Knot> knots);

  bool is_level() const { return knots_.size() == 1; }
  double operator()(double brightness) const;
  BrightnessCurve times(double scale) const;

  /// The curve to stabilise noise of this variance by. Where single photons show, it is raised by
  /// Anscombe's 3/8 of a photon.
  BrightnessCurve softened(double variance) const;

  /// The integral of 1/√factor, after which noise is equally strong at any brightness.
  double stabilised(double brightness) const;
  double unstabilised(double value) const;

 private:
  /// From knot k to the next; 0 beyond the ends.
  double slope_after(std::size_t k, double distance) const;
  std::size_t knot_before(double brightness) const;

  std::vector<Knot> knots_{{0, 1}};
  std::vector<double> integrals_{0};  ///< `stabilised` at each knot.
};

/// The noise in one channel: a coefficient's variance is its band's, times the curve.
struct ChannelNoise {
  Bands spectrum{};
  BrightnessCurve curve;  ///< Its mean over the picture is 1.
  double detail = 0;      ///< The typical amplitude of what is not noise.

  double variance() const { return mean_over_bands(spectrum); }
  /// The deviation of the white noise that takes as much smoothing.
  double white_equivalent() const;
  /// From 0 for most pictures to 1 where there is next to no detail beside the noise.
  double blankness() const;
};

/// The deviation of a picture's samples, from the sum of its channels' variances. Those of opponent
/// channels add up to the mean variance of red, green and blue.
double deviation_of_sum(double sum, std::size_t channels);

/// What a channel is to its picture. One that stands alone is worth more work.
enum class Role { grey, brightness, colour };

/// The noise of a picture. Three channels are those of `to_opponent`, and their curves all go by
/// the first.
struct NoiseModel {
  std::vector<ChannelNoise> channels;
  bool photons = false;     ///< The variance rises in a straight line with the brightness.
  bool correlated = false;  ///< Between neighbouring pixels.
  bool doubtful = false;    ///< Even the flattest places are textured, so the estimate is cautious.
  bool blurred = false;     ///< It may be noise that is coarser than the patches can measure.
  double most_change = INFINITY;  ///< The root mean square that the evidence warrants removing.

  /// Grey that is stored as colour counts as grey.
  Role role_of(std::size_t channel) const;

  /// Of a sample in the picture's own channels, at this brightness or on average.
  double deviation_at(double brightness) const;
  double deviation() const;
  void limit_deviation(double most);
};

}  // namespace elastica
