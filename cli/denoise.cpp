#include "cli/restore_files.hpp"

namespace elastica::cli {

Exit denoise_command(const Arguments& arguments) {
  const Help help{
      .usage =
          "elastica denoise IN OUT [options]\n"
          "       elastica denoise IN... --out-dir DIR [options]",
      .description =
          "Removes noise from the picture IN, and writes the result to OUT. No option is needed: "
          "the\n"
          "command estimates the noise, chooses the model's weights a and b, and prints both.\n"
          "IN is a PNG, JPEG, TIFF, WebP, BMP, PNM or .npy file. It may hold a stack of several "
          "pictures.",
      .examples =
          "  elastica denoise noisy.png clean.png\n"
          "  elastica denoise noisy.jpg clean.tif --strength 1.5\n"
          "  elastica denoise scans/*.tif --out-dir clean --sigma 0.05"};
  DenoiseOptions options;
  FileOptions file_options;
  const auto set_noise = [&](const std::string& name) { options.noise = noise_named(name); };
  po::options_description description;
  auto add = description.add_options();
  add("noise", po::value<std::string>()->value_name("KIND")->notifier(set_noise),
      "gaussian, poisson, speckle or impulse (default: detected)");
  add("sigma", optional_number(options.sigma),
      "standard deviation of Gaussian noise, where white is 1 (default: estimated)");
  add_restore_options(description, options, file_options);

  const auto files = parse_arguments(arguments, help, description);
  if (!files) return Exit::done;
  check_options(options);
  const auto choose = [&](const FilePair&, std::span<const Picture> stack) {
    check_sigma_scale(options.sigma, stack.front());
    return Treatment{[&](std::span<Picture> slices) { return denoise_pictures(slices, options); }};
  };
  return restore_files(pair_files(*files, file_options.out_dir, help), file_options.no_data,
                       options, choose);
}

}  // namespace elastica::cli
