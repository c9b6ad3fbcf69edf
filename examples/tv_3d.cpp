// Denoises a volume with smoothed total variation:
//
//   V(u) = Σ (u − g)² + a Σ sqrt(|∇u|² + ε)

#include <cmath>
#include <cstdlib>
#include <iostream>
#include <random>
#include <vector>

#include <elastica/custom_energy.hpp>

namespace {

constexpr elastica::GridShape shape{.rows = 20, .cols = 20, .slices = 16};
constexpr double a = 0.12;
constexpr double epsilon = 1e-3;

/// sqrt(|∇u|² + ε) at an offset, by backward differences; 0 outside the volume.
double length(const elastica::Neighbourhood& u, int y, int x, int z) {
  if (!u.contains(y, x, z)) return 0;
  const double here = u(y, x, z);
  const double dy = here - u(y - 1, x, z);
  const double dx = here - u(y, x - 1, z);
  const double dz = here - u(y, x, z - 1);
  return std::sqrt(dx * dx + dy * dy + dz * dz + epsilon);
}

std::vector<double> ball() {
  std::vector<double> volume(shape.size());
  for (int z = 0; z < shape.slices; ++z) {
    for (int y = 0; y < shape.rows; ++y) {
      for (int x = 0; x < shape.cols; ++x) {
        volume[shape.index({y, x, z})] = std::hypot(y - 10, x - 10, z - 8) < 6 ? 0.8 : 0.2;
      }
    }
  }
  return volume;
}

double rms_error(const std::vector<double>& u, const std::vector<double>& truth) {
  double sum = 0;
  for (std::size_t i = 0; i < u.size(); ++i) sum += (u[i] - truth[i]) * (u[i] - truth[i]);
  return std::sqrt(sum / static_cast<double>(u.size()));
}

}  // namespace

int main() {
  const std::vector<double> clean = ball();
  std::vector<double> g = clean;
  std::mt19937 engine(1);
  std::normal_distribution<double> noise(0, 0.1);
  for (double& value : g) value += noise(engine);

  // A voxel is in its own fidelity term and length, and in the lengths of the three after it.
  const auto local = [&](const elastica::Neighbourhood& u) {
    const double residual = u(0, 0, 0) - g[u.index()];
    return residual * residual +
           a * (length(u, 0, 0, 0) + length(u, 1, 0, 0) + length(u, 0, 1, 0) + length(u, 0, 0, 1));
  };
  const elastica::GridEnergy energy{
      .shape = shape,
      .radius = 1,
      .difference = [&](const elastica::Neighbourhood& u, double step) {
        return local(u.moved(step)) - local(u);
      }};

  elastica::DescentOptions options{
      .tau = 0.15, .order = {elastica::Ordering::colour}, .threads = 1, .tolerance = 1e-5};
  const elastica::Descent serial = elastica::minimise(energy, g, options);
  options.threads = 4;
  const elastica::Descent threaded = elastica::minimise(energy, g, options);

  const double before = rms_error(g, clean);
  const double after = rms_error(threaded.values, clean);
  const bool identical = serial.values == threaded.values;
  std::cout << to_string(threaded.status) << " after " << threaded.sweeps << " sweeps\n"
            << "RMS error: " << before << " -> " << after << '\n'
            << "1 and 4 threads " << (identical ? "agree bit for bit" : "differ") << '\n';
  return identical && after < before / 2 ? EXIT_SUCCESS : EXIT_FAILURE;
}
