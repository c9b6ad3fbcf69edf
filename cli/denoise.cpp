#include <fmt/core.h>

#include <elastica/error.hpp>

#include "cli/restore_files.hpp"

namespace elastica::cli {

Exit denoise_command(const Arguments& arguments) {
  const Help help{.usage =
                      "elastica denoise IN OUT [options]\n"
                      "       elastica denoise IN... --out-dir DIR [options]",
                  .description =
                      "Removes Gaussian or impulse noise from a PNG, JPEG, TIFF or .npy picture. "
                      "Estimates the\n"
                      "noise, chooses the model's weights, and prints them.",
                  .examples =
                      "  elastica denoise noisy.png clean.png\n"
                      "  elastica denoise noisy.jpg clean.tif --strength 1.5\n"
                      "  elastica denoise scans/*.tif --out-dir clean --sigma 0.05"};
  DenoiseOptions options;
  std::string out_dir;
  const auto set_noise = [&](const std::string& name) { options.noise = noise_named(name); };
  po::options_description description;
  auto add = description.add_options();
  add("noise", po::value<std::string>()->value_name("KIND")->notifier(set_noise),
      "gaussian or impulse (default: told from the picture)");
  add("sigma", optional_number(options.sigma),
      "deviation of the Gaussian noise, where white is 1 (default: estimated)");
  add_restore_options(description, options, out_dir);

  const auto files = parse_arguments(arguments, help, description);
  if (!files) return Exit::done;
  check_options(options);
  return restore_files(pair_files(*files, out_dir, help), options, [&](Picture& picture) {
    if (picture.depth < Depth::float32 && options.sigma && *options.sigma > 1) {
      throw InputError(fmt::format("--sigma counts white as 1: for {} levels of 255, give {:.3g}",
                                   *options.sigma, *options.sigma / 255));
    }
    return denoise(std::move(picture.channels), options);
  });
}

}  // namespace elastica::cli
