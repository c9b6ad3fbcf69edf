#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <elastica/error.hpp>
#include <elastica/image_io.hpp>
#include <elastica/metrics.hpp>

#include "cli/restore_files.hpp"
#include "imaging/finite.hpp"

namespace elastica::cli {
namespace {

/// Sums over the pairs of samples that are compared.
struct Tally {
  double count = 0;
  double left_out = 0;
  double squared_error = 0;
  double sums[2] = {};
  double squares[2] = {};
  double product = 0;
  double similarity = 0;
  double planes_with_windows = 0;

  void add(double a, double b) {
    ++count;
    squared_error += (a - b) * (a - b);
    sums[0] += a;
    sums[1] += b;
    squares[0] += a * a;
    squares[1] += b * b;
    product += a * b;
  }

  double root_mean_square(int side) const { return std::sqrt(squares[side] / count); }
  double variation(int side) const { return squares[side] - sums[side] * sums[side] / count; }

  /// One is many times the other; or they are much the same picture, at another contrast.
  bool scales_differ() const {
    const auto apart = [](double a, double b, double factor) {
      return std::min(a, b) > 0 && std::max(a, b) > factor * std::min(a, b);
    };
    const double covariation = product - sums[0] * sums[1] / count;
    const bool alike = covariation > 0.9 * std::sqrt(variation(0) * variation(1));
    return apart(root_mean_square(0), root_mean_square(1), 8) ||
           (alike && apart(std::sqrt(variation(0)), std::sqrt(variation(1)), 1.8));
  }
};

/// A grey picture's channel stands for each of a colour one's.
const Image& plane_of(const Picture& picture, std::size_t k, std::size_t colours) {
  if (k >= colours) return picture.bands[k - colours];
  return picture.channels[std::min(k, picture.channels.size() - 1)];
}

void compare_slices(const Picture& a, const Picture& b, const std::vector<std::string>& files,
                    Tally& tally) {
  if (!a.channels[0].same_shape(b.channels[0])) {
    throw InputError(fmt::format("{} is {}x{} but {} is {}x{}; the sizes must agree", files[0],
                                 a.cols(), a.rows(), files[1], b.cols(), b.rows()));
  }
  if (a.bands.size() != b.bands.size()) {
    throw InputError(fmt::format("{} has {} extra bands but {} has {}; they must agree", files[0],
                                 a.bands.size(), files[1], b.bands.size()));
  }
  const std::size_t colours = std::max(a.channels.size(), b.channels.size());
  Mask ignored(a.rows(), a.cols());
  for (std::size_t k = 0; k < colours + a.bands.size(); ++k) {
    const Image& first = plane_of(a, k, colours);
    const Image& second = plane_of(b, k, colours);
    for (std::size_t i = 0; i < ignored.size(); ++i) {
      ignored[i] = holds_no_data(a, first[i]) || holds_no_data(b, second[i]) || is_hidden(a, i) ||
                   is_hidden(b, i);
      tally.left_out += ignored[i];
      if (!ignored[i]) tally.add(first[i], second[i]);
    }
    check_finite(first, files[0], ignored);
    check_finite(second, files[1], ignored);
    if (const std::optional<double> similarity = ssim(first, second, ignored)) {
      tally.similarity += *similarity;
      ++tally.planes_with_windows;
    }
  }
}

Tally compare_files(const std::vector<std::string>& files, std::optional<double> no_data) {
  std::vector<Picture> a = read_marked_stack(files[0], no_data);
  std::vector<Picture> b = read_marked_stack(files[1], no_data);
  if (a.size() != b.size()) {
    throw InputError(fmt::format("{} has {} slices but {} has {}; they must agree", files[0],
                                 a.size(), files[1], b.size()));
  }
  Tally tally;
  for (std::size_t k = 0; k < a.size(); ++k) {
    if (a[k].white_is_zero != b[k].white_is_zero) {
      make_zero_black(a[k]);
      make_zero_black(b[k]);
    }
    compare_slices(a[k], b[k], files, tally);
  }
  if (tally.count == 0) {
    throw InputError("every pixel is NaN, no data or transparent, so there is nothing to compare");
  }
  if (a[0].channels.size() != b[0].channels.size()) {
    fmt::print(stderr, "The grey picture is compared with each channel of the colour one.\n");
  }
  return tally;
}

void print_cautions(const Tally& tally, const std::vector<std::string>& files) {
  if (tally.left_out > 0) {
    fmt::print(stderr,
               "{:.3g} % is left out, because it is transparent or holds no data in one picture or "
               "both.\n",
               100 * tally.left_out / (tally.left_out + tally.count));
  }
  if (tally.scales_differ()) {
    fmt::print(stderr,
               "Warning: the scales differ. With white as 1, the values of {} are about {:.3g} in "
               "size, and those of {} about {:.3g}. Bring them to one scale.\n",
               files[0], tally.root_mean_square(0), files[1], tally.root_mean_square(1));
  } else if (const double size = std::max(tally.root_mean_square(0), tally.root_mean_square(1));
             size > 2) {
    fmt::print(stderr,
               "Warning: these figures take white as 1, but the values are about {:.3g} in size. "
               "Divide both pictures by the value that stands for white.\n",
               size);
  }
}

std::string number_or_null(std::optional<double> value) {
  return value && std::isfinite(*value) ? fmt::format("{}", *value) : "null";
}

}  // namespace

Exit compare_command(const Arguments& arguments) {
  const Help help{.usage = "elastica compare A B [options]",
                  .description =
                      "Prints the PSNR and SSIM between two pictures, or stacks of pictures, of "
                      "the same size.\n"
                      "Both measures take black as 0 and white as 1.",
                  .examples =
                      "  elastica compare original.png restored.png\n"
                      "  elastica compare original.png restored.npy --json"};
  bool json = false;
  po::options_description description;
  description.add_options()("json", po::bool_switch(&json),
                            "print JSON with the keys psnr and ssim; psnr is null for identical "
                            "pictures, and ssim for pictures too small to measure");
  std::optional<double> no_data;
  add_no_data_option(description, no_data);
  const auto files = parse_arguments(arguments, help, description);
  if (!files) return Exit::done;
  if (files->size() != 2) refuse_usage(help, "give two pictures");

  const Tally tally = compare_files(*files, no_data);
  print_cautions(tally, *files);
  const double decibels = 10 * std::log10(tally.count / tally.squared_error);
  std::optional<double> similarity;
  if (tally.planes_with_windows > 0) similarity = tally.similarity / tally.planes_with_windows;
  const std::string no_ssim =
      fmt::format("SSIM none: the pictures have no room for its {0}x{0} window\n", ssim_window);
  if (json) {
    fmt::print("{{\"psnr\": {}, \"ssim\": {}}}\n", number_or_null(decibels),
               number_or_null(similarity));
    if (!similarity) fmt::print(stderr, "{}", no_ssim);
  } else {
    fmt::print("PSNR {:.2f} dB{}\n", decibels, decibels == INFINITY ? " (identical)" : "");
    fmt::print("{}", similarity ? fmt::format("SSIM {:.4f}\n", *similarity) : no_ssim);
  }
  return Exit::done;
}

}  // namespace elastica::cli
