#include "solvers/continuation/continuation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solvers/continuation/pyramid.hpp"

namespace elastica {

bool is_denoising(const Problem& problem) {
  return problem.forward() == nullptr && !has_missing_pixels(problem);
}

std::vector<Model> easier_models(const Model& model, const Continuation& continuation) {
  constexpr double worth_a_stage =
      1.5;  // An ε nearer to the model's than this factor is no easier.
  std::vector<Model> stages;
  double epsilon = continuation.first_epsilon;
  for (int k = 0;; ++k) {
    const bool plain = k < continuation.plain_stages && model.b > 0;
    const bool falling = !plain || continuation.falls_while_plain;
    if (falling && !(epsilon > worth_a_stage * model.epsilon)) return stages;
    Model& stage = stages.emplace_back(model);
    stage.epsilon = std::max(epsilon, model.epsilon);
    if (plain) stage.a += continuation.plain_weight * std::exchange(stage.b, 0);
    if (falling) epsilon /= std::pow(continuation.fall, 1 / (1 + continuation.slowing * k));
  }
}

ParameterSpec replace_start_parameter() {
  return {"replace_start",
          "In inpainting, the warm-up fills the holes from coarser grids. With `on`, that fill "
          "replaces the starting image if its energy is lower.",
          "on",
          {},
          {"on", "off"}};
}

bool replaces_start(const Parameters& parameters) {
  const auto key = parameters.find("replace_start");
  return key == parameters.end() || key->second != ParameterValue("off");
}

}  // namespace elastica
