#include <exception>
#include <iostream>

#include <elastica/degrade.hpp>
#include <elastica/experiment.hpp>
#include <elastica/image_io.hpp>
#include <elastica/metrics.hpp>
#include <elastica/restore.hpp>

namespace {

bool runs_config(const char* file) {
  const elastica::RunReport report = elastica::run_configs({{file}}, {.profile = "quick"}).at(0);
  std::cout << report.summary;
  return report.computed > 0 && report.failed == 0;
}

bool denoises(const char* file) {
  const elastica::Image clean = elastica::read_image(file);
  const elastica::Image noisy = elastica::add_gaussian_noise(clean, 0.1, 1);
  const elastica::Image restored = elastica::denoise({noisy}).channels.at(0);
  const double gain = elastica::psnr(restored, clean) - elastica::psnr(noisy, clean);
  std::cout << "denoising gains " << gain << " dB\n";
  return gain > 5;
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 3) {
    std::cerr << "usage: consumer CONFIG PICTURE\n";
    return 2;
  }
  return runs_config(argv[1]) && denoises(argv[2]) ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
