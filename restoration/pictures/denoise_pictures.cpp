// Denoising and deblurring, which both estimate the noise of a group of slices.
#include <utility>

#include "restoration/pictures/slice_groups.hpp"

namespace elastica {

StackRestoration denoise_pictures(std::span<Picture> stack, const DenoiseOptions& options) {
  check_options(options);
  return restore_in_groups(stack, options,
                           [&](std::vector<Slice> slices, const Progress& progress) {
                             DenoiseOptions for_group = options;
                             for_group.progress = progress;
                             return denoise_stack(std::move(slices), for_group);
                           });
}

StackRestoration deblur_pictures(std::span<Picture> stack, const Image& kernel,
                                 const DeblurOptions& options) {
  check_options(options);
  return restore_in_groups(stack, options,
                           [&](std::vector<Slice> slices, const Progress& progress) {
                             DeblurOptions for_group = options;
                             for_group.progress = progress;
                             return deblur_stack(std::move(slices), kernel, for_group);
                           });
}

}  // namespace elastica
