#include "tests/experiments/workbench.hpp"

namespace elastica::experiments {
namespace {

using Configs = Workbench;

TEST_F(Configs, AxesMultiplyAndTheFirstVariesSlowest) {
  run({"problem.a=[0.1,0.2]", "problem.epsilon=[0.5,0.25]", "solvers.0.tau=[1,2]"});
  EXPECT_THAT(column("a"), ElementsAre("0.1", "0.1", "0.1", "0.1", "0.2", "0.2", "0.2", "0.2"));
  EXPECT_THAT(column("epsilon"),
              ElementsAre("0.5", "0.5", "0.25", "0.25", "0.5", "0.5", "0.25", "0.25"));
  EXPECT_THAT(column("tau"), ElementsAre("1", "2", "1", "2", "1", "2", "1", "2"));
  EXPECT_EQ(table().text(3, "series"), "dg (tau=2)");
  EXPECT_EQ(table().text(3, "case_label"), "denoise (a=0.1, epsilon=0.25)");
}

TEST_F(Configs, NestedKeysSeedsAndThreadsAreAxes) {
  run({"problem.noise.sigma=[0.1,0.2]", "seed=[4,5]", "threads=[1,2]"});
  EXPECT_THAT(column("noise.sigma"),
              ElementsAre("0.1", "0.1", "0.1", "0.1", "0.2", "0.2", "0.2", "0.2"));
  EXPECT_THAT(column("seed"), ElementsAre("4", "4", "5", "5", "4", "4", "5", "5"));
  const auto hashes = column("image_hash");
  EXPECT_EQ(hashes[0], hashes[1]);
  EXPECT_NE(hashes[0], hashes[2]);
}

TEST_F(Configs, AFolderIsAnAxisOverItsImagesByName) {
  create_directory(folder / "set");
  write_image(folder / "set/b.PNG", disc());
  write_image(folder / "set/a.npy", disc());
  write_file(folder / "set/README.md", "no image");
  run({"problem.image=set"});
  EXPECT_THAT(column("image"), ElementsAre("a.npy", "b.PNG"));
}

TEST_F(Configs, AProblemMayHaveItsOwnSolversAndStop) {
  run({R"(problem=[{"type": "square", "level": 3, "a": 1},
                  {"type": "square", "level": 4, "a": 1, "solvers": [{"type": "lbfgs"}],
                   "stop": {"max_iterations": 2}}])"});
  EXPECT_THAT(column("solver"), ElementsAre("dg", "lbfgs"));
  EXPECT_THAT(column("iterations"), ElementsAre("5", "2"));
}

TEST_F(Configs, OverridesSelectByIndexTypeLabelOrKey) {
  const std::string solvers =
      R"(solvers=[{"type": "dg"}, {"type": "lbfgs"}, {"type": "dg-adapt", "label": "A"}])";
  run({solvers, "solvers.tau=3"});
  EXPECT_THAT(column("tau"), ElementsAre("3", "", "3"));
  run({solvers, "solvers.dg.tau=4", "solvers.a.tau=5"});
  EXPECT_THAT(column("tau"), ElementsAre("4", "", "5"));
  run({solvers, "solvers[2].tau=6", "solvers.0=null", "problem.noise=null"});
  EXPECT_THAT(column("tau"), ElementsAre("", "6"));
  EXPECT_THAT(column("psnr"), Each(""));
}

TEST_F(Configs, AProfileComesBeforeTheOverrides) {
  write_file(folder / "trial.json",
             R"({"problem": {"type": "square", "level": 6, "a": 1}, "solvers": {"type": "dg"},
      "profiles": {"quick": {"problem.level": 3, "stop.max_iterations": 1}}})");
  options.profile = "quick";
  run({"stop.max_iterations=2"});
  EXPECT_THAT(column("rows"), ElementsAre("8"));
  EXPECT_THAT(column("iterations"), ElementsAre("2"));
  options.profile = "quik";
  EXPECT_THAT(refusal({}), HasSubstr("Did you mean \"quick\"?"));
}

TEST_F(Configs, EncodingsCommentsAndLetterCaseChangeNothing) {
  run();
  const std::string text =
      "// note\r\n{\"PROBLEM\": {\"Type\": \"DENOISE\", \"image\": \"disc.npy\", /* why */\r\n"
      R"("noise": {"type": "Gaussian", "SIGMA": 0.1}, "A": 0.1, "b": 0.02, "epsilon": 1E-2},
      "solvers": [{"type": "DG", "Tau": 0.2}], "stop": {"Max-Iterations": 5.0}})";
  const auto widened = [&](const std::string& before, const std::string& after) {
    std::string wide;
    for (const char c : text) wide.append(before).append(1, c).append(after);
    return wide;
  };
  const std::string zero(1, '\0');
  for (const std::string& bytes :
       {text, "\xEF\xBB\xBF" + text, "\xFF\xFE" + widened("", zero), "\xFE\xFF" + widened(zero, ""),
        widened("", zero), widened("", std::string(3, '\0'))}) {
    write_file(folder / "trial.json", bytes);
    const RunReport report = run();
    EXPECT_EQ(report.computed, 0);
    EXPECT_EQ(report.reused, 1);
  }
}

TEST_F(Configs, ErrorsNameTheFileTheKeyAndTheCure) {
  write_image(folder / "small.png", Image(3, 4));
  const std::vector<std::pair<Overrides, std::string>> faults = {
      {{"solvers.0.tua=1"}, R"(solvers[0].tua: unknown key. Did you mean "tau"?)"},
      {{"solvers.0.ordering=spiral"}, "Allowed: natural, red-black, random, block, colour."},
      {{"solvers.0.type=gd"}, "solvers[0].type"},
      {{"problem.epsilon=[1,0]"}, "problem.epsilon[1]: found 0; expected a number above 0"},
      {{R"(problem.a="0.1")"}, "without quotes"},
      {{"problem.a=null"}, "problem.a: missing"},
      {{"problem.a=[]"}, "problem.a: the list is empty"},
      {{R"(problem.a={"tune": [2, 1]})"}, "problem.a.tune: give the lower end first"},
      {{R"(problem.a={"tune": [1, 2]})", "problem.noise=null"}, "needs a ground truth"},
      {{"problem.type=inpaint"}, "exactly one of mask and loss"},
      {{"problem.type=inpaint", "problem.mask=small.png"},
       "is 4x3, but the problem's image is 20x16"},
      {{"problem.image=absent.png"}, "problem.image: "},
      {{"problem.start=whte"}, "a start is data, random, black, original or a file"},
      {{"problem.size=60000"}, "60000"},
      {{"stop.max_iterations=1.5"}, "stop.max_iterations: found 1.5"},
      {{"table.rows=epsilom"}, R"(Did you mean "epsilon"?)"},
      {{"version=2"}, "install a later elastica"},
      {{"name=../outside"}, "cannot name a folder"},
      {{"name=.."}, "cannot name a folder"},
      {{"stop"}, "expected KEY=VALUE"}};
  for (const auto& fault : faults) {
    EXPECT_THAT(refusal(fault.first), AllOf(HasSubstr("trial.json: "), HasSubstr(fault.second)));
  }
  EXPECT_FALSE(exists(options.out));
}

TEST_F(Configs, TextPastALimitOrAmbiguousIsRefused) {
  const std::vector<std::pair<std::string, std::string>> faults = {
      {std::string(2 << 20, ' '), "limit of 1 MB"},
      {std::string(100'000, '['), "limit of 32 levels"},
      {R"({"seed": 1, "seed": 2})", "given twice"},
      {R"({"seed": 1, "SEED": 2})", "given twice"},
      {"{\n\"seed\": 1,\n}", "line 3"},
      {"{\"title\": \"caf\xE9\"}", "save the file as UTF-8"},
      {"", "not valid JSON"}};
  for (const auto& fault : faults) {
    write_file(folder / "trial.json", fault.first);
    EXPECT_THAT(refusal({}), HasSubstr(fault.second));
  }
}

TEST_F(Configs, AHugeGridIsRefused) {
  const std::string axis = "=[1,2,3,4,5,6,7,8,9,10,11]";
  EXPECT_THAT(
      refusal({"problem.a" + axis, "problem.b" + axis, "seed" + axis, "solvers.tau" + axis}),
      HasSubstr("limit of 10000 runs"));
}

TEST_F(Configs, EveryConfigIsCheckedBeforeAnyRuns) {
  EXPECT_THROW(run_configs({{folder / "trial.json"}, {folder / "other.json", "{}"}}, options),
               InputError);
  EXPECT_THROW(run_configs({{folder / "trial.json"}, {folder / "trial.json"}}, options),
               InputError);
  EXPECT_FALSE(exists(options.out));
}

}  // namespace
}  // namespace elastica::experiments
