#include <gmock/gmock.h>

#include <numbers>

#include <elastica/degrade.hpp>
#include <elastica/error.hpp>
#include <elastica/metrics.hpp>
#include <elastica/restore.hpp>
#include <elastica/solver_table.hpp>

#include "restoration/holes/patches.hpp"
#include "tests/imaging/refusal.hpp"
#include "tests/restoration/pictures.hpp"

namespace elastica {
namespace {

using testing::HasSubstr;

Mask square_hole(int side, int top, int left, int hole_side) {
  Mask mask(side, side);
  for (int r = top; r < top + hole_side; ++r) std::fill_n(mask.row(r) + left, hole_side, 255);
  return mask;
}

Image painted_over(Image image, const Mask& mask, double paint) {
  for (std::size_t i = 0; i < image.size(); ++i) image[i] = mask[i] ? paint : image[i];
  return image;
}

TEST(Inpaint, FlatStaysFlatWhereverTheHoleIs) {
  const std::vector<Image> flat = {Image(5, 5, 0.3), Image(5, 5, 0.6), Image(5, 5, 0.7)};
  for (int side = 1; side <= 4; ++side) {
    for (int top = 0; top + side <= 5; ++top) {
      for (int left = 0; left + side <= 5; ++left) {
        const Mask hole = square_hole(5, top, left, side);
        EXPECT_EQ(inpaint({painted_over(flat[0], hole, 1)}, hole).channels[0], flat[0]);
        EXPECT_EQ(inpaint(flat, hole).channels, flat);
      }
    }
  }
}

TEST(Inpaint, ContinuesARamp) {
  Image ramp(40, 40);
  for (int r = 0; r < 40; ++r) {
    for (int c = 0; c < 40; ++c) ramp(r, c) = (r + 2 * c) / 120.0;
  }
  EXPECT_GT(psnr(inpaint({ramp}, square_hole(40, 11, 13, 15)).channels[0], ramp), 55);
}

TEST(Inpaint, CarriesAnEdgeAcrossAScratch) {
  Image edge(32, 32, 0.2);
  std::fill_n(edge.row(15), 17 * 32, 0.8);
  Mask scratch(32, 32);
  for (int r = 0; r < 32; ++r) std::fill_n(scratch.row(r) + 13, 6, 1);
  const Image result = inpaint({edge}, scratch).channels[0];
  EXPECT_NEAR(result(13, 16), 0.2, 0.06);
  EXPECT_NEAR(result(16, 16), 0.8, 0.06);
}

TEST(Inpaint, IgnoresWhatIsUnderTheMaskAndKeepsTheRest) {
  const std::vector<Image> clean = tinted(photograph("camera", 32));
  const Mask lost = random_loss(32, 32, 0.8, 1);
  const std::vector<Image> expected = inpaint(clean, lost).channels;
  for (const double paint : {0.0, 1e300, double{NAN}}) {
    std::vector<Image> damaged = clean;
    for (Image& channel : damaged) channel = painted_over(channel, lost, paint);
    EXPECT_EQ(inpaint(damaged, lost).channels, expected);
  }
  for (int k = 0; k < 3; ++k) {
    EXPECT_EQ(painted_over(expected[k], lost, 0), painted_over(clean[k], lost, 0));
  }
}

Image slanted_waves(int side) {
  Image waves(side, side);
  for (int r = 0; r < side; ++r) {
    for (int c = 0; c < side; ++c) waves(r, c) = 0.5 + 0.4 * std::sin(0.3 * r + 0.5 * c);
  }
  return waves;
}

TEST(Inpaint, EverySolverImprovesOnThePlainFill) {
  const Image clean = slanted_waves(24);
  const Mask lost = random_loss(24, 24, 0.6, 1);
  const double plain = psnr(inpaint({clean}, lost, {.a = 0, .b = 0}).channels[0], clean);
  for (const SolverEntry& entry : solver_table()) {
    if (make_solver(entry)->refusal(Problem(clean, {.a = 1, .b = 1}, lost))) continue;
    const Image result = inpaint({clean}, lost, {.b = 1e-4, .solver = entry.name}).channels[0];
    // halm has no ε, and smooth waves need the large one that `inpaint` chooses.
    EXPECT_GT(psnr(result, clean), plain + (entry.name == "halm" ? 0 : 3)) << entry.name;
  }
}

TEST(Inpaint, SteeringImprovesOnTheModelAlone) {
  const Mask lost = random_loss(64, 64, 0.8, 1);
  for (const Image& clean : {slanted_waves(64), photograph("camera", 64)}) {
    const Restoration steered = inpaint({clean}, lost);
    const Restoration alone = inpaint({clean}, lost, {.a = steered.model.a});
    EXPECT_GT(psnr(steered.channels[0], clean), psnr(alone.channels[0], clean) + 0.5);
  }
}

TEST(Inpaint, NeitherThreadsNorScaleMatter) {
  const Image clean = photograph("camera", 130);
  const Mask lost = random_loss(130, 130, 0.3, 1);
  const Image expected = inpaint({clean}, lost, {.threads = 1}).channels[0];
  EXPECT_EQ(inpaint({clean}, lost, {.threads = 3}).channels[0], expected);
  const Image large = changed(clean, [](double value) { return 1e9 + 4000 * value; });
  const Image result = inpaint({large}, lost, {.threads = 1}).channels[0];
  EXPECT_GT(psnr(changed(result, [](double value) { return (value - 1e9) / 4000; }), expected), 70);
}

TEST(Inpaint, FillsASingleRowBetweenItsEnds) {
  Image row(1, 64);
  row[63] = 1;
  Mask inside(1, 64, 1);
  inside[0] = inside[63] = 0;
  const Image result = inpaint({row}, inside).channels[0];
  for (const double value : result.values()) EXPECT_TRUE(value >= 0 && value <= 1);
  EXPECT_LT(result[16], result[48]);
}

TEST(Inpaint, PatchesCoverEachHoleOnceAndLittleElse) {
  for (const int holes : {0, 1, 5, 40, 400, 4000, 100'000}) {
    const Mask lost = random_loss(301, 502, holes / (301.0 * 502), holes);
    Mask covered(301, 502);
    std::size_t area = 0;
    for (const auto& [core, window] : patches_round_holes(std::span(&lost, 1))) {
      const Region needed = core.widened(context_of(1), lost.shape());
      EXPECT_TRUE(window.top <= needed.top && window.bottom() >= needed.bottom() &&
                  window.left <= needed.left && window.right() >= needed.right());
      area += window.area();
      for (int r = core.top; r < core.bottom(); ++r) {
        for (int c = core.left; c < core.right(); ++c) ASSERT_EQ(++covered(r, c), 1);
      }
    }
    std::size_t count = 0;
    for (std::size_t i = 0; i < lost.size(); ++i) {
      ASSERT_TRUE(!lost[i] || covered[i]);
      count += lost[i] ? 1 : 0;
    }
    EXPECT_LE(area, std::min(800 * count, 3 * lost.size() / 2));
  }
}

/// The share of each pixel for which `inside(x, y)` holds. The origin is the middle.
template <class Inside>
Image drawn(int side, const Inside& inside) {
  Image image(side, side);
  for (int r = 0; r < 4 * side; ++r) {
    for (int c = 0; c < 4 * side; ++c) {
      if (inside((c + 0.5 - 2 * side) / 4, (r + 0.5 - 2 * side) / 4)) image(r / 4, c / 4) += 0.0625;
    }
  }
  return image;
}

Image drawn_bar(int side, double degrees, double width) {
  const double angle = degrees * std::numbers::pi / 180;
  return drawn(side, [&](double x, double y) {
    return std::abs(x * std::sin(angle) + y * std::cos(angle)) < width / 2;
  });
}

Mask central_hole(int side, int hole_side) {
  return square_hole(side, (side - hole_side) / 2, (side - hole_side) / 2, hole_side);
}

/// The root mean square. A smudge across a shape errs by about a quarter of its contrast.
double error_in(const Mask& hole, const Image& result, const Image& truth) {
  double sum = 0;
  double count = 0;
  for (std::size_t i = 0; i < hole.size(); ++i) {
    if (!hole[i]) continue;
    sum += (result[i] - truth[i]) * (result[i] - truth[i]);
    ++count;
  }
  return std::sqrt(sum / count);
}

TEST(Inpaint, CompletesBarsAtAnyAngleAndSize) {
  for (const int gap : {6, 20, 48}) {
    for (const double degrees : {0, 25, 70, 125}) {
      const int side = 2 * gap + 24;
      const Image bar = drawn_bar(side, degrees, 3 + 0.3 * gap);
      const Mask hole = central_hole(side, gap);
      EXPECT_LT(error_in(hole, inpaint({bar}, hole).channels[0], bar), 0.08)
          << gap << " pixels at " << degrees;
    }
  }
}

TEST(Inpaint, CompletesACurve) {
  const Image disc = drawn(64, [](double x, double y) { return std::hypot(x, y - 22) < 24; });
  const Mask hole = central_hole(64, 18);
  EXPECT_LT(error_in(hole, inpaint({disc}, hole).channels[0], disc), 0.1);
}

TEST(Inpaint, CompletesAFaintBarInNoise) {
  const Image bar = changed(drawn_bar(64, 35, 9), [](double value) { return 0.4 + 0.2 * value; });
  const Mask hole = central_hole(64, 20);
  for (const int seed : {1, 2, 3}) {
    const Image noisy = add_gaussian_noise(bar, 0.008, seed);
    EXPECT_LT(error_in(hole, inpaint({noisy}, hole).channels[0], bar), 0.1 * 0.2);
  }
}

TEST(Inpaint, ALongNoisyRimDoesNotHideAnEdge) {
  const Image edge = drawn(200, [](double x, double y) { return y > 0.4 * x; });
  const Mask hole = central_hole(200, 80);
  const Image noisy = add_gaussian_noise(edge, 0.08, 1);
  EXPECT_LT(error_in(hole, inpaint({noisy}, hole).channels[0], edge), 0.12);
}

TEST(Inpaint, CompletesABarThatDiffersOnlyInColour) {
  const Image red = drawn_bar(64, 60, 9);
  const Image green = changed(red, [](double value) { return 1 - value; });
  const Mask hole = central_hole(64, 20);
  const std::vector<Image> result = inpaint({red, green, Image(64, 64, 0.5)}, hole).channels;
  EXPECT_LT(error_in(hole, result[0], red), 0.08);
  EXPECT_LT(error_in(hole, result[1], green), 0.08);
}

TEST(Inpaint, MirrorImagesAreCompletedAlike) {
  const Mask hole = central_hole(64, 20);
  Image mirrored = inpaint({drawn_bar(64, 140, 9)}, hole).channels[0];
  for (int r = 0; r < 64; ++r) std::reverse(mirrored.row(r), mirrored.row(r) + 64);
  EXPECT_LT(error_in(hole, inpaint({drawn_bar(64, 40, 9)}, hole).channels[0], mirrored), 0.01);
}

TEST(Inpaint, ManyHolesAreCompletedAlikeOnAnyThreadsAndCanBeCancelled) {
  const Image bar = drawn_bar(300, 135, 7);
  Mask holes = random_loss(300, 300, 0.001, 1);
  for (int corner = 10; corner < 280; corner += 50) {
    for (int r = corner; r < corner + 16; ++r) std::fill_n(holes.row(r) + corner, 16, 1);
  }
  const Image expected = inpaint({bar}, holes, {.threads = 1}).channels[0];
  EXPECT_LT(error_in(holes, expected, bar), 0.08);

  std::vector<double> shares;
  RestoreOptions options{.threads = 3};
  options.progress = [&](double share) {
    shares.push_back(share);
    return true;
  };
  EXPECT_EQ(inpaint({bar}, holes, options).channels[0], expected);
  EXPECT_TRUE(std::ranges::is_sorted(shares));
  EXPECT_EQ(shares.back(), 1);
  options.progress = [](double share) { return share < 0.5; };
  EXPECT_THROW(inpaint({bar}, holes, options), Cancelled);
}

TEST(Inpaint, FillsFromOneKnownCorner) {
  for (const Shape shape : {Shape{3, 700}, Shape{5, 700}, Shape{90, 90}}) {
    Image image(shape.rows, shape.cols);
    image(0, 0) = 1;
    Mask hole(shape.rows, shape.cols, 1);
    for (int r = 0; r < 3; ++r) std::fill_n(hole.row(r), 6, 0);
    const Image result = inpaint({image}, hole).channels[0];
    for (const double value : result.values()) ASSERT_TRUE(value >= 0 && value <= 1);
  }
}

TEST(Inpaint, AnEmptyMaskGivesTheInputBack) {
  const std::vector<Image> picture = tinted(photograph("camera", 16));
  EXPECT_EQ(inpaint(picture, Mask(16, 16)).channels, picture);
}

TEST(Inpaint, RefusesBadInput) {
  const auto refusal = [](const Image& image, const Mask& mask) {
    return refusal_of([&] { inpaint({image}, mask); });
  };
  EXPECT_THAT(refusal(Image(4, 5), Mask(4, 5, 1)), HasSubstr("every pixel"));
  EXPECT_THAT(refusal(Image(4, 5), Mask(5, 4)), HasSubstr("5x4 but the mask is 4x5"));
  EXPECT_THAT(refusal(Image(4, 5), Mask()), HasSubstr("5x4 but the mask is 0x0"));
  EXPECT_THAT(refusal(Image(5, 5, NAN), square_hole(5, 0, 0, 2)), HasSubstr("row 0, column 2"));
}

}  // namespace
}  // namespace elastica
