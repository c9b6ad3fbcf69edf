#include <span>
#include <utility>
#include <vector>

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <elastica/restore_pictures.hpp>

#include "python/bindings/bindings.hpp"
#include "python/bindings/grid_caster.hpp"
#include "python/bindings/interpreter_link.hpp"

namespace elastica::python {
namespace {

using Slices = std::vector<std::vector<Image>>;

/// Calls `restore` on the slices as pictures, so that they are treated as a file's are.
template <class Restore>
Slices restore_slices(Slices slices, std::optional<double> no_data, RestoreOptions& options,
                      const Restore& restore) {
  std::vector<Picture> stack;
  stack.reserve(slices.size());
  for (auto& channels : slices)
    stack.push_back({.channels = std::move(channels), .no_data = no_data});
  InterpreterLink link;
  options.progress = [&](double /*done*/) { return !link.interrupted(); };
  link.run([&] { return restore(stack); });
  for (std::size_t k = 0; k < stack.size(); ++k) slices[k] = std::move(stack[k].channels);
  return slices;
}

Slices denoise_slices(Slices slices, std::optional<double> no_data, const RestoreOptions& shared,
                      const std::optional<std::string>& noise, std::optional<double> sigma) {
  DenoiseOptions options{shared};
  if (noise) options.noise = noise_named(*noise);
  options.sigma = sigma;
  return restore_slices(std::move(slices), no_data, options,
                        [&](std::span<Picture> stack) { return denoise_pictures(stack, options); });
}

Slices inpaint_slices(Slices slices, std::optional<double> no_data, const std::vector<Mask>& masks,
                      RestoreOptions options) {
  return restore_slices(std::move(slices), no_data, options, [&](std::span<Picture> stack) {
    return masks.empty() ? fill_gaps(stack, options) : inpaint_pictures(stack, masks, options);
  });
}

Slices deblur_slices(Slices slices, std::optional<double> no_data, const Image& kernel,
                     const RestoreOptions& shared, std::optional<double> sigma) {
  DeblurOptions options{shared, sigma};
  return restore_slices(std::move(slices), no_data, options, [&](std::span<Picture> stack) {
    return deblur_pictures(stack, kernel, options);
  });
}

Slices zoom_slices(Slices slices, std::optional<double> no_data, int factor,
                   RestoreOptions options) {
  return restore_slices(std::move(slices), no_data, options, [&](std::span<Picture> stack) {
    return zoom_pictures(stack, factor, options);
  });
}

}  // namespace

void bind_restoration(nb::module_& module) {
  using namespace nb::literals;
  using Weight = std::optional<double>;

  nb::class_<RestoreOptions>(module, "RestoreOptions")
      .def(
          "__init__",
          [](RestoreOptions* self, Weight a, Weight b, Weight epsilon, double strength,
             const std::optional<std::string>& solver, int threads) {
            new (self) RestoreOptions{
                .a = a, .b = b, .epsilon = epsilon, .strength = strength, .threads = threads};
            if (solver) self->solver = *solver;
          },
          "a"_a.none(), "b"_a.none(), "epsilon"_a.none(), "strength"_a, "solver"_a.none(),
          "threads"_a);

  module.def("denoise", &denoise_slices, "slices"_a, "no_data"_a.none(), "options"_a,
             "noise"_a.none(), "sigma"_a.none());
  module.def("deblur", &deblur_slices, "slices"_a, "no_data"_a.none(), "kernel"_a, "options"_a,
             "sigma"_a.none());
  module.def("zoom", &zoom_slices, "slices"_a, "no_data"_a.none(), "factor"_a, "options"_a);
  module.def("inpaint", &inpaint_slices, "slices"_a, "no_data"_a.none(), "masks"_a, "options"_a);
}

}  // namespace elastica::python
