#include <exception>
#include <iostream>

#include <elastica/degrade.hpp>
#include <elastica/experiment.hpp>
#include <elastica/image_io.hpp>
#include <elastica/metrics.hpp>
#include <elastica/restore.hpp>

// Runs a config at a small size, then adds noise to its picture and removes it.
int main(int argc, char** argv) try {
  if (argc != 2) {
    std::cerr << "usage: consumer CONFIG\n";
    return 2;
  }
  const elastica::RunOptions small{
      .profile = "quick",
      .overrides = {"problem.size=48", "stop.max_iterations=5", "tuning.size=16", "tuning.trials=2",
                    "tuning.max_iterations=3"}};
  const elastica::RunReport report = elastica::run_configs({{argv[1]}}, small).at(0);
  std::cout << report.summary;

  const elastica::Image clean = elastica::read_image(report.folder / "images/c001-truth.png");
  const elastica::Image noisy = elastica::add_gaussian_noise(clean, 0.2, 1);
  const elastica::Image restored = elastica::denoise({noisy}).channels.at(0);
  const double gain = elastica::psnr(restored, clean) - elastica::psnr(noisy, clean);
  std::cout << "denoising gains " << gain << " dB\n";

  return report.computed > 0 && report.failed == 0 && gain > 3 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
