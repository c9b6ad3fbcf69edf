#include <vector>

#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include <elastica/image_io.hpp>
#include <elastica/metrics.hpp>

#include "python/bindings/bindings.hpp"
#include "python/bindings/grid_caster.hpp"

namespace elastica::python {

void bind_imaging(nb::module_& module) {
  using namespace nb::literals;
  using Channels = std::vector<Image>;
  const nb::call_guard<nb::gil_scoped_release> without_gil;

  module.def("check_size", &check_size, "rows"_a, "cols"_a);
  module.def("read_image", &read_image, "path"_a, without_gil);
  module.def(
      "psnr", [](const Channels& a, const Channels& b) { return psnr(a, b); }, "a"_a, "b"_a,
      without_gil);
  module.def(
      "ssim",
      [](const Image& a, const Image& b, const Mask& ignored) { return ssim(a, b, ignored); },
      "a"_a, "b"_a, "ignored"_a, without_gil);
}

}  // namespace elastica::python
