#pragma once

#include <string>

#include <elastica/problem.hpp>

namespace elastica::bench {

constexpr Model standard_model{.a = 0.13, .b = 0.02, .epsilon = 1e-4};

/// A picture of data/, by its stem.
Image photograph(const std::string& name);

/// The camera with Gaussian noise of σ = 0.1, tiled to `side` pixels a side.
Problem standard_case(int side = 512, const Model& model = standard_model);

}  // namespace elastica::bench
