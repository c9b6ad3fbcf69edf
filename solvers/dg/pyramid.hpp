#pragma once

#include <elastica/problem.hpp>

namespace elastica {

bool has_holes(const Problem& problem);

/// The problem on pixels twice as wide, at unit spacing. A coarse pixel is the mean of the known
/// ones that it covers, and is missing only if they all are.
Problem coarsened(const Problem& problem);

/// The problem's data, with its holes interpolated from an image of the coarsened problem.
Image filled_from_coarse(const Problem& problem, const Image& coarse);

}  // namespace elastica
