#pragma once

#include <array>
#include <string>

#include <elastica/problem.hpp>

namespace elastica::bench {

constexpr Model standard_model{.a = 0.13, .b = 0.02, .epsilon = 1e-4};

/// Constants are chosen on the first, and measured on the second.
inline constexpr std::array tuning_photographs{"camera", "flower"};
inline constexpr std::array judging_photographs{"astronaut", "brick", "building", "cat",
                                                "coffee",    "coins", "mri",      "rocket"};

/// The middle of a picture of data/, by its stem.
Image photograph(const std::string& name, int side);

/// The path of a shaking camera, as a kernel with this side: a smooth random walk.
Image shake_kernel(int side, std::uint64_t seed);

/// Ku for the truth u, with Gaussian noise.
Problem measured_through(std::shared_ptr<const Operator> forward, const Image& truth, double sigma,
                         const Model& model);

/// A mosaic of the judging photographs, with Gaussian noise of σ = 0.1.
Problem standard_case(int side = 512, const Model& model = standard_model);

}  // namespace elastica::bench
