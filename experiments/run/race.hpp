#pragma once

#include <string>

#include "experiments/run/results.hpp"

namespace elastica::experiments {

/// Makes a case's timed runs, one at a time, and settles its reference energy. Its long runs and
/// tuning must be done. Reports a step to the crew for each run and repetition.
void race(const Config& config, CaseResult& result, Runner& runner, Crew& crew);

}  // namespace elastica::experiments
