#include <algorithm>
#include <memory>
#include <optional>
#include <utility>

#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>

#include <elastica/block_means.hpp>
#include <elastica/blur.hpp>

#include "problems/shape_check.hpp"
#include "python/bindings/bindings.hpp"
#include "python/bindings/grid_caster.hpp"

namespace elastica::python {
namespace {

using Pair = std::pair<int, int>;

Shape shape_of(Pair pair) { return {pair.first, pair.second}; }
Pair pair_of(Shape shape) { return {shape.rows, shape.cols}; }

/// Two Python functions from 2-D arrays to 2-D arrays. What they raise unwinds the solver.
class FunctionOperator final : public Operator {
 public:
  FunctionOperator(nb::object apply, nb::object adjoint, Pair image_shape, Pair data_shape,
                   std::optional<double> squared_norm)
      : apply_(std::move(apply)),
        adjoint_(std::move(adjoint)),
        image_(shape_of(image_shape)),
        data_(shape_of(data_shape)),
        squared_norm_(squared_norm) {}

  Shape image_shape() const override { return image_; }
  Shape data_shape() const override { return data_; }
  void apply(const double* u, double* y, int /*threads*/) const override {
    call(apply_, u, image_, y, data_);
  }
  void adjoint(const double* y, double* u, int /*threads*/) const override {
    call(adjoint_, y, data_, u, image_);
  }
  std::optional<double> squared_norm() const override { return squared_norm_; }

 private:
  static void call(const nb::object& function, const double* from, Shape from_shape, double* to,
                   Shape to_shape) {
    Image argument(from_shape.rows, from_shape.cols);
    std::copy_n(from, argument.size(), argument.data());
    const nb::gil_scoped_acquire acquired;
    const auto result = nb::cast<Image>(function(std::move(argument)));
    require_shape(to_shape, result, "the operator's result", "the expected one");
    std::ranges::copy(result.values(), to);
  }

  // Python owns this object, so these are released with the GIL held.
  nb::object apply_;
  nb::object adjoint_;
  Shape image_;
  Shape data_;
  std::optional<double> squared_norm_;
};

Image apply_operator(const Operator& forward, const Image& u, int threads) {
  require_shape(forward.image_shape(), u, "u");
  Image y(forward.data_shape().rows, forward.data_shape().cols);
  forward.apply(u.data(), y.data(), threads);
  return y;
}

Image apply_adjoint(const Operator& forward, const Image& y, int threads) {
  require_shape(forward.data_shape(), y, "y", "the data");
  Image u(forward.image_shape().rows, forward.image_shape().cols);
  forward.adjoint(y.data(), u.data(), threads);
  return u;
}

}  // namespace

void bind_operators(nb::module_& module) {
  using namespace nb::literals;
  const nb::call_guard<nb::gil_scoped_release> without_gil;

  nb::class_<Operator>(module, "Operator")
      .def_prop_ro("image_shape", [](const Operator& self) { return pair_of(self.image_shape()); })
      .def_prop_ro("data_shape", [](const Operator& self) { return pair_of(self.data_shape()); })
      .def("apply", &apply_operator, "u"_a, "threads"_a, without_gil)
      .def("adjoint", &apply_adjoint, "y"_a, "threads"_a, without_gil);

  nb::class_<FunctionOperator, Operator>(module, "FunctionOperator")
      .def(nb::init<nb::object, nb::object, Pair, Pair, std::optional<double>>(), "apply"_a,
           "adjoint"_a, "image_shape"_a, "data_shape"_a, "squared_norm"_a.none());

  nb::class_<Blur, Operator>(module, "Blur")
      .def(
          "__init__",
          [](Blur* self, const Image& kernel, Pair shape, bool periodic) {
            new (self)
                Blur(kernel, shape_of(shape), periodic ? Boundary::periodic : Boundary::reflect);
          },
          "kernel"_a, "shape"_a, "periodic"_a)
      .def("kernel", &Blur::kernel)
      .def_prop_ro("periodic",
                   [](const Blur& self) { return self.boundary() == Boundary::periodic; });

  nb::class_<BlockMeans, Operator>(module, "BlockMeans")
      .def(
          "__init__",
          [](BlockMeans* self, int factor, Pair shape) {
            new (self) BlockMeans(factor, shape_of(shape));
          },
          "factor"_a, "data_shape"_a)
      .def_prop_ro("factor", &BlockMeans::factor);

  module.def("gaussian_kernel", &gaussian_kernel, "sigma"_a);
  module.def("disc_kernel", &disc_kernel, "radius"_a);
  module.def("motion_kernel", &motion_kernel, "length"_a, "angle"_a);
}

}  // namespace elastica::python
