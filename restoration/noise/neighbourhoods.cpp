#include "restoration/noise/neighbourhoods.hpp"

#include <utility>

namespace elastica {

std::array<double, 16> outer_ring(const Image& plane, int r, int c) {
  std::array<double, 16> ring{};
  for (int k = 0; k < 4; ++k) {
    ring[k] = mirrored_at(plane, r - 2, c - 2 + k);
    ring[4 + k] = mirrored_at(plane, r - 2 + k, c + 2);
    ring[8 + k] = mirrored_at(plane, r + 2, c + 2 - k);
    ring[12 + k] = mirrored_at(plane, r + 2 - k, c - 2);
  }
  return ring;
}

RankedSample::RankedSample(const Image& plane, int r, int c)
    : row(r), col(c), centre(plane(r, c)), others{} {
  const bool inside = r > 0 && c > 0 && r + 1 < plane.rows() && c + 1 < plane.cols();
  std::size_t count = 0;
  for (int y = r - 1; y <= r + 1; ++y) {
    for (int x = c - 1; x <= c + 1; ++x) {
      if (y != r || x != c) others[count++] = inside ? plane(y, x) : mirrored_at(plane, y, x);
    }
  }
  const auto same = [](double x, double y, double z) { return x == y && y == z; };
  const auto& [nw, n, ne, w, e, sw, s, se] = others;
  is_blank = (same(nw, n, ne) && same(w, centre, e) && same(sw, s, se)) ||
             (same(nw, w, sw) && same(n, centre, s) && same(ne, e, se));
  // Odd–even transposition has no branches, which noise would make unpredictable.
  for (std::size_t round = 0; round < others.size(); ++round) {
    for (std::size_t i = round % 2; i + 1 < others.size(); i += 2) {
      const double lesser = std::min(others[i], others[i + 1]);
      others[i + 1] = std::max(others[i], others[i + 1]);
      others[i] = lesser;
    }
  }
}

std::vector<RankedSample> sample_neighbourhoods(const Image& plane, const Mask& ignored,
                                                double wanted) {
  // An odd step meets JPEG's blocks at every offset.
  const int step = static_cast<int>(std::sqrt(static_cast<double>(plane.size()) / wanted)) | 1;
  std::vector<RankedSample> samples;
  samples.reserve(static_cast<std::size_t>(plane.rows() / step + 1) * (plane.cols() / step + 1));
  for (int r = 0; r < plane.rows(); r += step) {
    for (int c = 0; c < plane.cols(); c += step) {
      if (ignored.empty() || !ignored(r, c)) samples.emplace_back(plane, r, c);
    }
  }
  return samples;
}

std::vector<Scatter> scatter_by_brightness(const std::vector<RankedSample>& samples) {
  constexpr std::size_t most_groups = 10;
  constexpr std::size_t fewest_in_a_group = 200;  // Their median is then good to a tenth.
  constexpr double gaussian_over_median = 1.4826;
  std::vector<std::pair<double, double>> pairs;
  for (const RankedSample& sample : samples) {
    if (!sample.is_blank) pairs.emplace_back(sample.median(), std::abs(sample.deviation()));
  }
  if (pairs.empty()) return {};
  std::ranges::stable_sort(pairs, {}, &std::pair<double, double>::first);
  const std::size_t groups =
      std::clamp<std::size_t>(pairs.size() / fewest_in_a_group, 1, most_groups);
  std::vector<Scatter> scatters;
  for (std::size_t k = 0; k < groups; ++k) {
    const std::size_t begin = k * pairs.size() / groups;
    const std::size_t end = (k + 1) * pairs.size() / groups;
    std::vector<double> deviations;
    for (std::size_t i = begin; i < end; ++i) deviations.push_back(pairs[i].second);
    scatters.push_back(
        {pairs[(begin + end) / 2].first, gaussian_over_median * quantile(deviations, 0.5)});
  }
  return scatters;
}

}  // namespace elastica
