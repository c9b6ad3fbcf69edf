#include <fmt/core.h>

#include <cmath>

#include <elastica/error.hpp>
#include <elastica/image_io.hpp>
#include <elastica/metrics.hpp>

#include "cli/arguments.hpp"
#include "imaging/finite.hpp"

namespace elastica::cli {
namespace {

std::vector<Image> read_finite_channels(const std::string& file) {
  Picture picture = read_picture(file);
  for (const Image& channel : picture.channels) check_finite(channel, file);
  return std::move(picture.channels);
}

std::string number_or_null(std::optional<double> value) {
  return value && std::isfinite(*value) ? fmt::format("{}", *value) : "null";
}

}  // namespace

Exit compare_command(const Arguments& arguments) {
  const Help help{
      .usage = "elastica compare A B [options]",
      .description = "Prints the PSNR and SSIM of two pictures of one size, with white as 1.",
      .examples =
          "  elastica compare original.png restored.png\n"
          "  elastica compare original.png restored.npy --json"};
  bool json = false;
  po::options_description description;
  description.add_options()("json", po::bool_switch(&json),
                            "print keys psnr (null if identical) and ssim (null if too small)");
  const auto files = parse_arguments(arguments, help, description);
  if (!files) return Exit::done;
  if (files->size() != 2) refuse_usage(help, "give two pictures");

  std::vector<Image> a = read_finite_channels(files->front());
  std::vector<Image> b = read_finite_channels(files->back());
  if (!a[0].same_shape(b[0])) {
    throw InputError(fmt::format("{} is {}x{} but {} is {}x{}; the sizes must agree",
                                 files->front(), a[0].cols(), a[0].rows(), files->back(),
                                 b[0].cols(), b[0].rows()));
  }
  if (a.size() != b.size()) {
    fmt::print(stderr, "The grey picture is compared with each channel of the colour one.\n");
    std::vector<Image>& grey = a.size() == 1 ? a : b;
    grey = std::vector<Image>(3, grey.front());
  }

  const double decibels = psnr(a, b);
  const std::optional<double> similarity = ssim(a, b);
  const std::string no_ssim =
      fmt::format("SSIM none: the pictures are smaller than its {0}x{0} window\n", ssim_window);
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
