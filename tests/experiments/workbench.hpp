#pragma once

#include <gmock/gmock.h>

#include <string>
#include <vector>

#include <elastica/experiment.hpp>
#include <elastica/image_io.hpp>

#include "experiments/verify/compare.hpp"
#include "imaging/files.hpp"
#include "tests/imaging/refusal.hpp"
#include "tests/imaging/scratch_folder.hpp"

namespace elastica::experiments {

using Overrides = std::vector<std::string>;

/// A folder with a small picture, and a config on it that tests vary by overrides.
class Workbench : public testing::Test {
 protected:
  static constexpr const char* config_text = R"({
    "problem": {"type": "denoise", "image": "disc.npy", "noise": {"type": "gaussian", "sigma": 0.1},
                "a": 0.1, "b": 0.02, "epsilon": 1e-2},
    "solvers": [{"type": "dg", "tau": 0.2}],
    "stop": {"max_iterations": 5}
  })";

  Workbench() {
    write_image(folder / "disc.npy", disc());
    write_file(folder / "trial.json", config_text);
    options.out = folder / "out";
    options.threads = 1;
  }

  static Image disc() {
    Image image(16, 20, 0.25);
    for (int r = 0; r < image.rows(); ++r) {
      for (int c = 0; c < image.cols(); ++c) {
        if ((r - 7) * (r - 7) + (c - 11) * (c - 11) < 30) image(r, c) = 0.75;
      }
    }
    return image;
  }

  RunReport run(const Overrides& overrides = {}) {
    options.overrides = overrides;
    return run_configs({{folder / "trial.json"}}, options).at(0);
  }

  std::string refusal(const Overrides& overrides) {
    return refusal_of([&] { run(overrides); });
  }

  std::filesystem::path results() const { return options.out / "trial"; }
  Table table(const std::string& file = "runs.csv") const { return read_table(results() / file); }
  Image picture(const std::string& name) const { return read_image(results() / "images" / name); }

  std::vector<std::string> column(const std::string& name,
                                  const std::string& file = "runs.csv") const {
    const Table read = table(file);
    std::vector<std::string> texts(read.rows.size());
    for (std::size_t r = 0; r < texts.size(); ++r) texts[r] = read.text(r, name);
    return texts;
  }

  ScratchFolder folder;
  RunOptions options;
};

using testing::AllOf;
using testing::Contains;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

}  // namespace elastica::experiments
