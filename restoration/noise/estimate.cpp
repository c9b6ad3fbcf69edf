#include "restoration/noise/estimate.hpp"

#include <algorithm>
#include <cmath>

#include "restoration/noise/brightness.hpp"
#include "restoration/noise/evidence.hpp"
#include "restoration/noise/floor.hpp"
#include "restoration/noise/neighbourhoods.hpp"
#include "restoration/noise/patches.hpp"
#include "restoration/noise/processing.hpp"
#include "restoration/noise/spectrum.hpp"

namespace elastica {
namespace {

std::vector<Patch> levelled(std::vector<Patch> patches, const BrightnessCurve& curve) {
  for (Patch& patch : patches) {
    const double factor = curve(patch.brightness);
    for (Bands& half : patch.halves) {
      for (double& energy : half) energy /= factor;
    }
  }
  return patches;
}

struct ChannelEstimate {
  ChannelNoise noise;
  Floor floor;  ///< At the scale of the noise's spectrum.
  Noise kind = Noise::gaussian;
  bool is_white = true;
  double texture = 0;
};

std::optional<PhotonLine> photon_line(std::span<const Floor> floors, const Floor& whole,
                                      bool assumed) {
  const std::optional<PhotonLine> line = fit_photon_line(floors, assumed);
  if (line || !assumed || whole.brightness <= 0 || whole.high() == 0) return line;
  return PhotonLine{.gain = whole.high() / whole.brightness, .dark = 0};
}

/// A camera never leaves white noise in the colours, so that speaks for the brightness too.
bool noise_is_white(std::span<const std::vector<Patch>> channels) {
  const Floor first = floor_of(channels[0]);
  if (first.is_white() || channels.size() != 3) return first.is_white();
  return std::ranges::all_of(channels.subspan(1), [&](const std::vector<Patch>& patches) {
    const Floor colour = floor_of(patches);
    return colour.is_white() && colour.texture() < 0.2 && 12 * colour.high() > first.high();
  });
}

/// Small print fills every patch, and is as even as noise. But it leaves calm places between its
/// strokes. Returns the variance in those, if it is far below the floor's.
std::optional<double> noise_between_strokes(std::span<const Patch> patches, const Floor& floor,
                                            ValueRange range) {
  constexpr double quartile_square = 1.323;  // The upper one, of a standard normal variable.
  constexpr std::size_t fewest = 16;         // Their quartile is then good to a half.
  constexpr double most_excess = 4;          // Chance and correlation give up to 2.
  constexpr double faint = 0.02;  // Of the range. Fainter floors lose their noise to rounding.
  if (std::sqrt(floor.high()) <= faint * range.width()) return std::nullopt;
  std::vector<double> squares;
  for (const Patch& patch : patches) {
    if (patch.calm_square) squares.push_back(*patch.calm_square);
  }
  if (squares.size() < fewest) return std::nullopt;
  // The median would be 0 on white paper, where half of the noise is clipped.
  const double variance = quantile(squares, 0.75) / quartile_square;
  return floor.high() > most_excess * variance ? std::optional(variance) : std::nullopt;
}

/// A colour difference follows the `brightness`'s estimate in what kind of noise it has.
ChannelEstimate estimate_channel(const std::vector<Patch>& patches, ValueRange range,
                                 std::optional<Noise> kind, bool is_white,
                                 const ChannelEstimate* brightness) {
  ChannelEstimate estimate;
  estimate.is_white = is_white;
  const Floor whole = floor_of(patches);
  if (const auto variance = noise_between_strokes(patches, whole, range)) {
    estimate.noise.spectrum = white_spectrum(*variance);
    estimate.floor = whole;
    estimate.is_white = true;
    estimate.texture = whole.texture();
    return estimate;
  }
  const std::vector<Floor> floors = floors_by_brightness(patches, whole.energies);
  const double typical = mean_over(patches, [](const Patch& patch) { return patch.brightness; });

  std::optional<PhotonLine> line;
  if (kind ? kind == Noise::poisson : estimate.is_white)
    line = photon_line(floors, whole, kind.has_value());
  if (line && typical > line->dark) estimate.kind = Noise::poisson;
  ChannelNoise& noise = estimate.noise;
  noise.spectrum = white_spectrum(1);
  noise.curve =
      estimate.kind == Noise::poisson ? line->curve(range, typical) : fit_curve(floors, whole);
  normalise(noise, patches);

  estimate.floor = noise.curve.is_level() ? whole : floor_of(levelled(patches, noise.curve));
  // Colour is often stored at half size, which makes its noise as steep as texture.
  estimate.texture = brightness ? 0.15 * brightness->texture : estimate.floor.texture();
  if (estimate.kind == Noise::gaussian) {
    noise.spectrum = (estimate.is_white ? white_noise_in : correlated_noise_in)(estimate.floor,
                                                                                estimate.texture);
  }
  return estimate;
}

/// Texture hides the noise of the brightness more than that of the colours, which is no stronger.
void infer_from_colours(ChannelEstimate& brightness, const Bands& first, const Bands& second) {
  if (brightness.is_white) return;
  for (int b = 0; b < band_count; ++b) {
    const double shown = std::min((first[b] + second[b]) / 4, 0.7 * brightness.floor.energies[b]);
    brightness.noise.spectrum[b] = std::max(brightness.noise.spectrum[b], shown);
  }
}

bool has_energy(std::span<const Patch> patches) {
  return std::ranges::any_of(patches, [](const Patch& patch) { return patch.first_block > 0; });
}

/// White noise of this deviation, shared among the channels as the estimate is.
NoiseModel with_deviation(NoiseModel estimate, double sigma) {
  for (ChannelNoise& noise : estimate.channels) {
    const double variance = std::pow(noise.white_equivalent(), 2);
    noise = {.spectrum = white_spectrum(variance), .curve = {}, .detail = noise.detail};
  }
  NoiseModel given{.channels = std::move(estimate.channels)};
  const bool evenly = given.deviation() == 0 || estimate.doubtful;
  for (ChannelNoise& noise : given.channels)
    noise.spectrum = evenly ? white_spectrum(1) : noise.spectrum;
  const double scale = sigma / given.deviation();
  for (ChannelNoise& noise : given.channels)
    noise.spectrum = white_spectrum(scale * scale * noise.variance());
  return given;
}

}  // namespace

NoiseModel estimate_noise(std::span<const Slice> slices, const Clipping& clipping,
                          const DenoiseOptions& options, Origin origin) {
  auto patches = sample_patches(slices, clipping);
  keep_evidence(patches);
  const bool colour = patches.size() == 3;
  std::vector<ChannelEstimate> estimates;
  estimates.reserve(patches.size());
  estimates.push_back(estimate_channel(patches[0], clipping.range(), options.noise,
                                       noise_is_white(patches), nullptr));
  ChannelEstimate& first = estimates[0];
  for (std::size_t k = 1; k < patches.size(); ++k) {
    const bool is_white = (!colour || first.is_white) && floor_of(patches[k]).is_white();
    estimates.push_back(estimate_channel(patches[k], clipping.range(), first.kind, is_white,
                                         colour ? &first : nullptr));
  }
  const bool photons = first.kind == Noise::poisson;
  if (colour && !photons)
    infer_from_colours(first, estimates[1].noise.spectrum, estimates[2].noise.spectrum);

  NoiseModel model{.channels = {},
                   .photons = photons,
                   .correlated = !photons && !first.is_white && first.noise.variance() > 0,
                   .doubtful = !photons && first.texture > 0.5 &&
                               mean_over_bands(first.noise.spectrum, first_high_band) <
                                   0.7 * first.floor.high()};
  for (const ChannelEstimate& estimate : estimates) model.channels.push_back(estimate.noise);
  const bool is_weighed = first.floor.high() > 0 && !options.sigma;
  const bool is_white = photons || first.is_white;
  if (is_weighed && origin == Origin::sensor && !(is_white && first.floor.is_likely_noise()))
    model.most_change = slight_change(units_of(slices));
  if (is_weighed && origin == Origin::unknown && !is_white) {
    const Units units = units_of(slices);
    const bool mostly_unexplained = 2 * first.noise.spectrum[1] < first.floor.energies[1];
    model.most_change = warranted_change(model.deviation(), first.floor, units);
    model.blurred = first.floor.may_be_blurred_noise() &&
                    (mostly_unexplained || model.most_change < model.deviation());
    allow_for_processing(model, first.floor, units, colour && has_energy(patches[1]));
  }
  for (std::size_t k = 0; k < patches.size(); ++k)
    model.channels[k].detail = detail_in(patches[k], model.channels[k]);
  if (options.sigma) model = with_deviation(std::move(model), *options.sigma);
  for (ChannelNoise& noise : model.channels) {
    // Less than this is rounding, and more than a float could hold beside the picture.
    if (std::sqrt(noise.variance()) <= 1e-9 * clipping.range().width()) noise = {};
  }
  return model;
}

}  // namespace elastica
