#include <fmt/format.h>

#include <elastica/blur.hpp>
#include <elastica/error.hpp>

#include "cli/restore_files.hpp"
#include "imaging/text.hpp"

namespace elastica::cli {
namespace {

Image parse_motion(const std::string& text) {
  const std::size_t comma = text.find(',');
  const auto length = parse_real(text.substr(0, comma));
  const auto angle =
      comma == std::string::npos ? std::optional(0.0) : parse_real(text.substr(comma + 1));
  if (!length || !angle) {
    throw InputError(fmt::format("--motion is '{}'; give pixels and degrees, such as 15,30", text));
  }
  return motion_kernel(*length, *angle);
}

}  // namespace

Exit deblur_command(const Arguments& arguments) {
  const Help help{.usage =
                      "elastica deblur IN OUT BLUR [options]\n"
                      "       elastica deblur IN... --out-dir DIR BLUR [options]",
                  .description =
                      "Undoes a known blur in the picture IN, removes its noise, and writes the "
                      "result to OUT.\n"
                      "In place of BLUR, describe the blur with one of --kernel, --gaussian, "
                      "--disc and --motion.\n"
                      "IN is a PNG, JPEG, TIFF, WebP, BMP, PNM or .npy file. It may hold a stack "
                      "of several pictures.",
                  .examples =
                      "  elastica deblur shaken.png sharp.png --kernel point.png\n"
                      "  elastica deblur soft.tif sharp.tif --gaussian 1.5\n"
                      "  elastica deblur frames/*.jpg --out-dir sharp --motion 15,30"};
  DeblurOptions options;
  FileOptions file_options;
  std::vector<Image> kernels;
  const auto from_text = [&](const char* name, Image (*make)(const std::string&)) {
    return po::value<std::string>()->value_name(name)->notifier(
        [&kernels, make](const std::string& text) { kernels.push_back(make(text)); });
  };
  const auto from_size = [&](const char* name, Image (*make)(double)) {
    return po::value<double>()->value_name(name)->notifier(
        [&kernels, make](double size) { kernels.push_back(make(size)); });
  };
  po::options_description description;
  auto add = description.add_options();
  add("kernel", from_text("FILE", [](const std::string& file) { return read_kernel(file); }),
      "a picture or .npy file of the point spread function, bright on black");
  add("gaussian", from_size("SIGMA", gaussian_kernel),
      "a Gaussian blur with this standard deviation, in pixels");
  add("disc", from_size("RADIUS", disc_kernel), "a lens out of focus, with this radius in pixels");
  add("motion", from_text("LENGTH,ANGLE", parse_motion),
      "motion along a straight line, LENGTH pixels long, at ANGLE degrees anticlockwise from the "
      "horizontal");
  add("sigma", optional_number(options.sigma),
      "standard deviation of the noise, where white is 1 (default: estimated)");
  add_restore_options(description, options, file_options);

  const auto files = parse_arguments(arguments, help, description);
  if (!files) return Exit::done;
  if (kernels.size() != 1)
    refuse_usage(
        help, "describe the blur: give exactly one of --kernel, --gaussian, --disc and --motion");
  check_options(options);
  const auto choose = [&](const FilePair&, std::span<const Picture> stack) {
    check_sigma_scale(options.sigma, stack.front());
    return Treatment{[&](std::span<Picture> slices) {
      return deblur_pictures(slices, kernels.front(), options);
    }};
  };
  return restore_files(pair_files(*files, file_options.out_dir, help), file_options.no_data,
                       options, choose);
}

}  // namespace elastica::cli
