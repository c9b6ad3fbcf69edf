#pragma once

#include "problems/compute/simd_targets.hpp"

#include <gtest/gtest.h>
#include <hwy/targets.h>

namespace elastica {

/// Runs `check` with the kernels dispatched to each instruction set that this machine has.
template <class Check>
void on_every_target(const Check& check) {
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    check();
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace elastica
