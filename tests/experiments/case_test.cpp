#include <algorithm>
#include <cmath>

#include <elastica/metrics.hpp>
#include <elastica/solver_table.hpp>

#include "experiments/plan/fit.hpp"
#include "imaging/resize.hpp"
#include "tests/experiments/workbench.hpp"

namespace elastica::experiments {
namespace {

using Cases = Workbench;

TEST_F(Cases, ARunIsTheLibrarysSolveOnTheData) {
  write_image(folder / "flat.npy", Image(16, 20, 0.5));
  run({"problem.noise=null", "problem.truth=flat.npy", "problem.fidelity=l1", "problem.tv=exact",
       "solvers.ordering=red-black"});
  const Problem problem(disc(), {0.1, 0.02, 1e-2, Fidelity::l1, TvTerm::exact});
  const Summary summary =
      solve(problem, *make_solver("dg", {{"tau", 0.2}, {"ordering", "red-black"}}), disc(),
            {.stop = {.max_iterations = 5}});
  EXPECT_EQ(picture("r001.npy"), summary.image);
  EXPECT_EQ(table().number(0, "energy"), problem.energy(summary.image));
  EXPECT_EQ(table().number(0, "initial_energy"), problem.energy(disc()));
  EXPECT_EQ(table().number(0, "psnr"), psnr(summary.image, Image(16, 20, 0.5)));
}

TEST_F(Cases, AMaskOfTheCasesSizeFitsALargerPicture) {
  Image mask(8, 8);
  mask(1, 6) = 1;
  write_image(folder / "mask.npy", mask);
  run({"problem.type=inpaint", "problem.mask=mask.npy", "problem.size=8", "problem.noise=null",
       "problem.start=black", "stop.max_iterations=0"});
  Image expected = centre_crop(disc(), 8, 8);
  expected(1, 6) = 0;
  EXPECT_EQ(picture("r001.npy"), expected);
}

TEST_F(Cases, NamedStartsFillTheHolesAlone) {
  run({"problem.type=inpaint", "problem.loss=0.5", "problem.noise=null", "stop.max_iterations=0",
       R"(problem.start=["black", "original", "random", "data"])"});
  const Image holes = picture("c001-mask.png");
  const Image random = picture("r003.npy");
  Image black = disc();
  for (std::size_t i = 0; i < black.size(); ++i) {
    EXPECT_EQ(random[i] == black[i], holes[i] == 0);
    if (holes[i] != 0) black[i] = 0;
  }
  EXPECT_EQ(std::count(holes.values().begin(), holes.values().end(), 1.0), 160);
  EXPECT_EQ(picture("r001.npy"), black);
  EXPECT_EQ(picture("r002.npy"), disc());
  EXPECT_EQ(picture("r004.npy"), black) << "the lost values must not leak into the start";
}

TEST_F(Cases, TheNoiseDoesNotDependOnTheWeights) {
  run({"problem.a=[0.1,0.2]", "stop.max_iterations=0"});
  EXPECT_EQ(picture("r001.npy"), picture("r002.npy"));
  EXPECT_NEAR(table().number(0, "data_psnr"), 20, 1);
}

TEST_F(Cases, TheSquareStartsSmallAndKnowsItsMinimum) {
  const std::string square =
      R"(problem={"type": "square", "level": 3, "a": 0.0625, "epsilon": 0.1})";
  run({square, "stop.max_iterations=0"});
  const Image start = picture("r001.npy");
  EXPECT_NEAR(*std::max_element(start.values().begin(), start.values().end()), 0.009, 0.001);

  const RunReport report =
      run({square, "stop.max_iterations=2000", "stop.target=1e-9", "solvers.tau=2"});
  EXPECT_EQ(report.computed, 1);
  EXPECT_EQ(table().text(0, "status"), "target");
  EXPECT_EQ(table().number(0, "reference_energy"), 0.0625 * std::sqrt(0.1));
}

TEST_F(Cases, SizeCropsOrScales) {
  run({R"(problem.size=[8, "10x8"])", R"(problem.fit=["crop", "resize"])", "problem.noise=null",
       "stop.max_iterations=0"});
  EXPECT_THAT(column("cols"), ElementsAre("8", "8", "10", "10"));
  const Image whole = disc();
  EXPECT_EQ(picture("r001.npy")(0, 2), whole(4, 8));
  EXPECT_DOUBLE_EQ(picture("r004.npy")(1, 4),
                   (whole(2, 8) + whole(2, 9) + whole(3, 8) + whole(3, 9)) / 4);
}

TEST(Fit, ASmallImageIsMirroredOutwards) {
  Image ramp(1, 3);
  ramp[1] = 1;
  ramp[2] = 2;
  const Image wide = middle_of(ramp, {1, 11});
  EXPECT_THAT(std::vector(wide.values().begin(), wide.values().end()),
              ElementsAre(2, 2, 1, 0, 0, 1, 2, 2, 1, 0, 0));
}

TEST_F(Cases, TheOrderImageGivesEachPixelsPlace) {
  run({"save=order"});
  const Image places = picture("r001-order.npy");
  EXPECT_EQ(places(3, 0), 3);
  EXPECT_EQ(places(5, 2), 2 * 16 + 5);
  EXPECT_FALSE(exists(results() / "images/r001.png"));
}

}  // namespace
}  // namespace elastica::experiments
