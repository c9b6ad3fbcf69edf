#include <utility>
#include <vector>

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <elastica/restore.hpp>

#include "python/bindings/bindings.hpp"
#include "python/bindings/grid_caster.hpp"
#include "python/bindings/interpreter_link.hpp"

namespace elastica::python {
namespace {

template <class Restore>
std::vector<Image> restore_interruptibly(RestoreOptions& options, const Restore& restore) {
  InterpreterLink link;
  options.progress = [&](double /*done*/) { return !link.interrupted(); };
  return link.run(restore).channels;
}

std::vector<Image> denoise_channels(std::vector<Image> channels, const RestoreOptions& shared,
                                    const std::optional<std::string>& noise,
                                    std::optional<double> sigma) {
  DenoiseOptions options{shared};
  if (noise) options.noise = noise_named(*noise);
  options.sigma = sigma;
  return restore_interruptibly(options, [&] { return denoise(std::move(channels), options); });
}

std::vector<Image> inpaint_channels(std::vector<Image> channels, const Mask& missing,
                                    RestoreOptions options) {
  return restore_interruptibly(options,
                               [&] { return inpaint(std::move(channels), missing, options); });
}

}  // namespace

void bind_restoration(nb::module_& module) {
  using namespace nb::literals;
  using Weight = std::optional<double>;

  nb::class_<RestoreOptions>(module, "RestoreOptions")
      .def(
          "__init__",
          [](RestoreOptions* self, Weight a, Weight b, Weight epsilon, double strength,
             const std::string& solver, int threads) {
            new (self) RestoreOptions{.a = a,
                                      .b = b,
                                      .epsilon = epsilon,
                                      .strength = strength,
                                      .solver = solver,
                                      .threads = threads};
          },
          "a"_a.none(), "b"_a.none(), "epsilon"_a.none(), "strength"_a, "solver"_a, "threads"_a);

  module.def("denoise", &denoise_channels, "channels"_a, "options"_a, "noise"_a.none(),
             "sigma"_a.none());
  module.def("inpaint", &inpaint_channels, "channels"_a, "missing"_a, "options"_a);
}

}  // namespace elastica::python
