#pragma once

#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include <elastica/image.hpp>
#include <elastica/problem.hpp>

// Restoration with no parameters to choose. A picture is a list of channels of one shape; three
// are taken as red, green and blue. Values usually lie on 0..1, but any scale will do.
// Bad input throws InputError.

namespace elastica {

enum class Noise { gaussian, impulse, poisson, speckle };

std::string_view to_string(Noise noise);

/// By its name above, in any letter case. Throws InputError for another name.
Noise noise_named(const std::string& name);

/// What is left empty is chosen from the picture. With a, b or ε given, the result is that model's
/// minimiser, without the finishing steps that docs/reference/restoration.md describes.
struct RestoreOptions {
  std::optional<double> a = std::nullopt;  ///< See `Model`.
  std::optional<double> b = std::nullopt;
  std::optional<double> epsilon = std::nullopt;
  double strength = 1;  ///< Multiplies the a and b that are chosen, not those that are given.
  std::string solver = "auto";
  int threads = 0;  ///< 0 is one for each core. Changes the time, never the result.
  /// Called often, on the calling thread, with the share of the work that is done (0..1).
  /// Returning false makes the restoration throw `Cancelled`; an exception is passed on.
  std::function<bool(double)> progress = nullptr;
};

struct DenoiseOptions : RestoreOptions {
  std::optional<Noise> noise = std::nullopt;
  std::optional<double> sigma = std::nullopt;  ///< Of white Gaussian noise, on the picture's scale.
};

struct DeblurOptions : RestoreOptions {
  std::optional<double> sigma = std::nullopt;  ///< Of the noise, on the picture's scale.
};

/// The restored picture, and what was chosen for it.
struct Restoration {
  std::vector<Image> channels;
  Model model = {};                           ///< Of the grey or brightness channel.
  std::optional<Noise> noise = std::nullopt;  ///< Empty after inpainting and zooming.
  double sigma = 0;                           ///< The noise's deviation; of speckle, relative.
  double missing_fraction = 0;  ///< Of the samples: holes, or those found to be impulses.
  bool correlated = false;      ///< The noise of neighbouring pixels is, as a camera's is.
  bool doubtful = false;        ///< Noise could not be told from texture, so little was removed.
  int zoom_factor = 0;          ///< 0 unless it was zoomed.
};

/// One line on the noise or the holes that were found, and the weights.
std::string describe(const Restoration& restoration);

/// One picture of a stack.
struct Slice {
  std::vector<Image> channels;
  /// Empty, or non-zero at pixels that say nothing of the noise, such as those with no data. They
  /// must hold values like their neighbours', and come back smoothed.
  Mask ignored = {};
};

class Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("cancelled") {}
};

/// Throws InputError for a value out of range or an unknown solver, as the functions below do.
void check_options(const RestoreOptions& options);
void check_options(const DenoiseOptions& options);
void check_options(const DeblurOptions& options);

/// Removes a camera's, Gaussian, photon or speckle noise, and any impulses with it. Move the
/// channels in to save their memory.
Restoration denoise(std::vector<Image> channels, const DenoiseOptions& options = {});

/// The same for slices of any sizes that share their noise, which is estimated once for all.
std::vector<Restoration> denoise_stack(std::vector<Slice> slices,
                                       const DenoiseOptions& options = {});

/// Fills the pixels where `missing` is non-zero, whatever they hold. The others stay as they are.
Restoration inpaint(std::vector<Image> channels, const Mask& missing,
                    const RestoreOptions& options = {});

/// Undoes the convolution with `kernel`, which is as for `Blur`, and removes the noise. Nothing is
/// assumed of the scene outside the frame.
Restoration deblur(std::vector<Image> channels, const Image& kernel,
                   const DeblurOptions& options = {});

/// The same for slices that share their noise. Ignored pixels count as not measured.
std::vector<Restoration> deblur_stack(std::vector<Slice> slices, const Image& kernel,
                                      const DeblurOptions& options = {});

/// Makes each pixel a block of factor × factor pixels with the same mean.
Restoration zoom(std::vector<Image> channels, int factor, const RestoreOptions& options = {});

}  // namespace elastica
