#include <elastica/block_means.hpp>
#include <elastica/blur.hpp>
#include <elastica/metrics.hpp>

#include "imaging/resize.hpp"
#include "tests/experiments/workbench.hpp"

namespace elastica::experiments {
namespace {

using OperatorCases = Workbench;

TEST_F(OperatorCases, WithNoiseTheImageIsTheTruthAndTheDataIsBlurred) {
  Image kernel(2, 3, 1);
  kernel(0, 0) = 5;
  write_image(folder / "kernel.npy", kernel);
  run({"problem.type=deblur", "problem.noise.sigma=0", "problem.boundary=periodic",
       "stop.max_iterations=0",
       R"(problem.kernel=["kernel.npy", {"type": "motion", "length": 5, "angle": [0, 30]}])"});
  const std::vector kernels{kernel, motion_kernel(5, 0), motion_kernel(5, 30)};
  for (int i = 0; i < 3; ++i) {
    Image blurred = disc();
    Blur(kernels[i], blurred.shape(), Boundary::periodic).apply(disc().data(), blurred.data(), 1);
    EXPECT_EQ(picture("r00" + std::to_string(i + 1) + ".npy"), blurred);
    EXPECT_EQ(table().number(i, "data_psnr"), psnr(blurred, disc()));
  }
  EXPECT_THAT(column("kernel.file"), ElementsAre("kernel.npy", "", ""));
  EXPECT_THAT(column("kernel.angle"), ElementsAre("", "0", "30"));
}

TEST_F(OperatorCases, AZoomKeepsWholeBlocks) {
  run({"problem.type=zoom", "problem.factor=3", "problem.noise.sigma=0", "stop.max_iterations=0"});
  const Image start = picture("r001.npy");
  ASSERT_EQ(start.shape(), (Shape{15, 18}));
  EXPECT_NEAR(start(4, 7), downscale(crop(disc(), 0, 0, 15, 18), 5, 6)(1, 2), 1e-15);
}

TEST_F(OperatorCases, WithoutNoiseTheImageIsTheDataAndALargerTruthIsCutToMatch) {
  write_image(folder / "large.npy", BlockMeans(2, disc().shape()).first_guess(disc()));
  const Overrides zoom{"problem.type=zoom", "problem.factor=2", "problem.noise=null",
                       "stop.max_iterations=0"};
  Overrides sized = zoom;
  sized.insert(sized.end(),
               {"problem.truth=large.npy", R"(problem.size=["20x16", "7x9", 25])", "problem.a=0"});
  run(sized);
  EXPECT_THAT(column("cols"), ElementsAre("40", "14", "50"));
  EXPECT_THAT(column("psnr"), Each("inf"));

  Overrides wrong = zoom;
  wrong.emplace_back("problem.truth=disc.npy");
  EXPECT_THAT(refusal(wrong), HasSubstr("once zoomed, is 40x32"));
}

TEST_F(OperatorCases, AreTunedOnCropsAndResumed) {
  for (const char* problem : {R"("type": "zoom", "factor": 2)",
                              R"("type": "deblur", "kernel": {"type": "disc", "radius": 2})"}) {
    const Overrides tuned{
        std::string("problem={") + problem + R"(, "image": "disc.npy", "epsilon": 0.01,
                           "noise": {"type": "gaussian", "sigma": 0.02}, "a": {"tune": [1e-4, 1]}})",
        R"(solvers=[{"type": "dg", "tau": {"tune": [0.1, 10]}}, {"type": "auto"}])",
        R"(tuning={"size": 13, "metric": "psnr"})", R"(stop={"target": 1e-3})"};
    EXPECT_GT(run(tuned).computed, 0);
    EXPECT_THAT(column("status"), Each("target"));
    EXPECT_GT(table().number(1, "psnr"), table().number(1, "data_psnr") + 0.5);
    EXPECT_EQ(run(tuned).computed, 0);
  }
}

TEST_F(OperatorCases, BadKernelsAreRefusedBeforeAnyRun) {
  write_image(folder / "black.npy", Image(3, 3));
  const auto refused = [&](const std::string& kernel) {
    return refusal({"problem.type=deblur", "problem.kernel=" + kernel});
  };
  EXPECT_THAT(refused("black.npy"), AllOf(HasSubstr("black.npy"), HasSubstr("sums to zero")));
  EXPECT_THAT(refused("gaussian"), HasSubstr(R"({"type": "gaussian")"));
  EXPECT_THAT(refused("3"), HasSubstr("a file, or an object"));
  EXPECT_THAT(refused(R"({"type": "disc", "radius": 9})"), HasSubstr("larger than the picture"));
}

}  // namespace
}  // namespace elastica::experiments
