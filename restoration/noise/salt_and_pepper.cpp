#include "restoration/noise/salt_and_pepper.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <vector>

#include "restoration/noise/chance.hpp"
#include "restoration/noise/neighbourhoods.hpp"

namespace elastica {
namespace {

constexpr double far_jump = 0.4;  // Of the range. Gaussian noise seldom goes further.

/// Of the samples whose neighbours are all unlike one end of the range.
struct Jumps {
  double chances = 0;
  double hits = 0;         ///< At that end.
  double near_misses = 0;  ///< Just short of it.

  double rate() const { return chances > 0 ? hits / chances : 0; }
};

Jumps jumps_to(double end, double width, std::span<const RankedSample> samples) {
  constexpr double near = 0.05;  // Of the range.
  Jumps jumps;
  for (const RankedSample& sample : samples) {
    if (std::abs(sample.median() - end) < far_jump * width) continue;
    const double nearest =
        std::min(std::abs(sample.others.front() - end), std::abs(sample.others.back() - end));
    if (nearest < far_jump / 2 * width) continue;
    ++jumps.chances;
    if (sample.centre == end) {
      ++jumps.hits;
    } else if (std::abs(sample.centre - end) < near * width) {
      ++jumps.near_misses;
    }
  }
  return jumps;
}

/// The dots of print are two pixels from other ink. Where jumps are rare enough to be those, only
/// the ones that are further count.
Jumps lone_jumps_to(double end, double width, const Image& plane,
                    std::vector<RankedSample> samples) {
  constexpr double most_of_print = 0.02;
  constexpr double no_ink = 0.6;  // Of the way from the end to the paper. Thin strokes are pale.
  const Jumps all = jumps_to(end, width, samples);
  if (all.hits == 0 || all.rate() > most_of_print) return all;
  std::erase_if(samples, [&](const RankedSample& sample) {
    return std::ranges::any_of(outer_ring(plane, sample.row, sample.col), [&](double value) {
      return std::abs(value - end) < no_ink * std::abs(sample.median() - end);
    });
  });
  return jumps_to(end, width, samples);
}

/// For each pixel, how many of its 8 neighbours are at the end, and how many of the next 16 by
/// fours.
class Surroundings {
 public:
  static constexpr int kinds = 9 * 5;

  Surroundings(const Image& plane, double end) : at_end_(plane.rows() + 4, plane.cols() + 4) {
    for (int r = 0; r < plane.rows(); ++r) {
      const double* from = plane.row(r);
      std::uint8_t* to = at_end_.row(r + 2) + 2;
      for (int c = 0; c < plane.cols(); ++c) to[c] = from[c] == end ? 1 : 0;
    }
  }

  const std::uint8_t* at_end(int r) const { return at_end_.row(r + 2) + 2; }

  std::vector<std::uint8_t> of_row(int r) const {
    const auto framed = static_cast<std::size_t>(at_end_.cols());
    std::vector<std::uint8_t> three(framed);
    std::vector<std::uint8_t> five(framed);
    std::vector<std::uint8_t> result(framed - 4);
    const std::uint8_t* top = at_end_.row(r);
    for (std::size_t c = 0; c < framed; ++c)
      three[c] = top[framed + c] + top[2 * framed + c] + top[3 * framed + c];
    for (std::size_t c = 0; c < framed; ++c) five[c] = three[c] + top[c] + top[4 * framed + c];
    for (std::size_t c = 0; c + 4 < framed; ++c) {
      const int inner = three[c + 1] + three[c + 2] + three[c + 3];
      const int all = five[c] + five[c + 1] + five[c + 2] + five[c + 3] + five[c + 4];
      result[c] = 5 * (inner - top[2 * framed + c + 2]) + (all - inner + 1) / 4;
    }
    return result;
  }

 private:
  Mask at_end_;  ///< In a frame of two zeros.
};

void mark_hits(const Image& plane, double end, double rate, Mask& hits) {
  const Surroundings surroundings(plane, end);
  std::array<std::array<std::size_t, 2>, Surroundings::kinds> counts{};
  for (int r = 0; r < plane.rows(); ++r) {
    const std::vector<std::uint8_t> kinds = surroundings.of_row(r);
    const std::uint8_t* at_end = surroundings.at_end(r);
    for (int c = 0; c < plane.cols(); ++c) ++counts[kinds[c]][at_end[c]];
  }
  std::array<std::uint8_t, Surroundings::kinds> is_noise{};
  for (int kind = 0; kind < Surroundings::kinds; ++kind) {
    const auto [others, suspects] = counts[kind];
    constexpr double solid = 0.8;  // Where so many are at the end, the picture is too.
    const auto all = static_cast<double>(others + suspects);
    const bool is_solid =
        static_cast<double>(suspects) > solid * all + 2 * std::sqrt(all * solid * (1 - solid));
    is_noise[kind] = !is_solid && chance_explains(static_cast<double>(suspects), rate * all);
  }
  for (int r = 0; r < plane.rows(); ++r) {
    const std::vector<std::uint8_t> kinds = surroundings.of_row(r);
    const std::uint8_t* at_end = surroundings.at_end(r);
    std::uint8_t* marks = hits.row(r);
    for (int c = 0; c < plane.cols(); ++c) marks[c] |= at_end[c] & is_noise[kinds[c]];
  }
}

}  // namespace

Mask scattered_at_ends(const Image& plane, ValueRange range, double low_rate, double high_rate) {
  Mask marks(plane.rows(), plane.cols());
  mark_hits(plane, range.low, low_rate, marks);
  mark_hits(plane, range.high, high_rate, marks);
  return marks;
}

Mask find_salt_and_pepper(const Image& plane, const Mask& ignored, ValueRange range) {
  constexpr double wanted_samples = 10'000;
  constexpr double fewest_hits = 3;  // One or two are merely the extremes of the picture.
  // Clipped Gaussian noise jumps to the ends too, but it falls just short of them as well.
  constexpr double hits_per_near_miss = 10;
  const auto samples = sample_neighbourhoods(plane, ignored, wanted_samples);
  const Jumps pepper = lone_jumps_to(range.low, range.width(), plane, samples);
  const Jumps salt = lone_jumps_to(range.high, range.width(), plane, samples);
  const double hits = pepper.hits + salt.hits;
  if (hits < fewest_hits || hits <= hits_per_near_miss * (pepper.near_misses + salt.near_misses))
    return {};

  // A dark picture shows little of its pepper. It is as common as the salt unless plainly not.
  const double pooled = hits / (pepper.chances + salt.chances);
  const auto rate_of = [&](const Jumps& own) {
    const double expected = pooled * own.chances;
    return std::abs(own.hits - expected) <= 3 * std::sqrt(expected) ? pooled : own.rate();
  };
  // In a photograph, an impulse that is missed costs more than a pixel that is filled needlessly.
  // Dense noise leaves little of any print to spare, so it gets twice the benefit of the doubt.
  constexpr double dense = 0.1;
  const double lenience = 1 + std::min(pooled / dense, 1.0);
  Mask marks =
      scattered_at_ends(plane, range, lenience * rate_of(pepper), lenience * rate_of(salt));
  // A picture of nothing but black and white has no other pixels to fill from.
  return share_missing(marks) == 1 ? Mask() : marks;
}

}  // namespace elastica
