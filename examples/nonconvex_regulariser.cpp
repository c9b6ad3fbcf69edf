// Denoises with Geman and McClure's penalty, which charges all large jumps alike and so keeps the
// contrast of edges:
//
//   V(u) = Σ (u_i − g_i)² + λ Σ_neighbours φ(u_i − u_j),   φ(t) = t² / (t² + δ²)

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <span>
#include <vector>

#include <elastica/custom_energy.hpp>
#include <elastica/degrade.hpp>
#include <elastica/metrics.hpp>

namespace {

constexpr int side = 48;
constexpr double lambda = 0.15;
constexpr double delta = 0.2;

double penalty(double jump) { return lambda * jump * jump / (jump * jump + delta * delta); }

elastica::Image disc() {
  elastica::Image image(side, side, 0.2);
  for (int row = 0; row < side; ++row) {
    for (int col = 0; col < side; ++col) {
      const int y = row - side / 2;
      const int x = col - side / 2;
      if (x * x + y * y < side * side / 9) image(row, col) = 0.8;
    }
  }
  return image;
}

}  // namespace

int main() {
  const elastica::Image clean = disc();
  const elastica::Image noisy = elastica::add_gaussian_noise(clean, 0.1, /*seed=*/1);
  const std::vector<double> g(noisy.values().begin(), noisy.values().end());

  // The terms of V that hold the pixel in the middle of u.
  const auto local = [&](const elastica::Neighbourhood& u) {
    const double here = u(0, 0);
    const double residual = here - g[u.index()];
    return residual * residual + penalty(here - u(-1, 0)) + penalty(here - u(1, 0)) +
           penalty(here - u(0, -1)) + penalty(here - u(0, 1));
  };
  const elastica::GridEnergy energy{
      .shape = {side, side},
      .radius = 1,
      .difference = [&](const elastica::Neighbourhood& u, double step) {
        return local(u.moved(step)) - local(u);
      }};

  // V itself is needed only to check the above.
  const auto whole = [&](std::span<const double> u) {
    double sum = 0;
    for (int i = 0; i < side * side; ++i) {
      sum += (u[i] - g[i]) * (u[i] - g[i]);
      if (i % side > 0) sum += penalty(u[i] - u[i - 1]);
      if (i >= side) sum += penalty(u[i] - u[i - side]);
    }
    return sum;
  };
  for (const auto& fault :
       {elastica::check_radius(energy, g), elastica::check_difference(energy, whole, g)}) {
    if (fault) {
      std::cerr << *fault << '\n';
      return EXIT_FAILURE;
    }
  }

  const elastica::Descent result = elastica::minimise(
      energy, g, {.tau = 0.2, .order = {elastica::Ordering::colour}, .threads = 2});

  elastica::Image restored(side, side);
  std::ranges::copy(result.values, restored.data());
  const double before = elastica::psnr(noisy, clean);
  const double after = elastica::psnr(restored, clean);
  std::cout << to_string(result.status) << " after " << result.sweeps << " sweeps\n"
            << "V: " << whole(g) << " -> " << whole(result.values) << '\n'
            << "PSNR: " << before << " dB -> " << after << " dB\n";
  return result.status == elastica::Status::converged && after > before + 10 ? EXIT_SUCCESS
                                                                             : EXIT_FAILURE;
}
