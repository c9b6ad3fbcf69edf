#include <optional>
#include <utility>

#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/variant.h>

#include <elastica/error.hpp>
#include <elastica/problem.hpp>
#include <elastica/prox.hpp>

#include "problems/model_fields.hpp"
#include "python/bindings/bindings.hpp"
#include "python/bindings/grid_caster.hpp"
#include "python/bindings/interpreter_link.hpp"

namespace elastica::python {
namespace {

using ImageView = nb::detail::type_caster<Image>::Input;

using Fields = std::map<std::string, FieldValue>;

Model model_from(const Fields& fields) {
  Model model;
  for (const auto& [name, value] : fields) set_field(model, name, value);
  return model;
}

void construct_problem(Problem* problem, Image data, const Fields& model,
                       std::optional<Mask> missing, std::shared_ptr<const Operator> forward) {
  new (problem) Problem(std::move(data), model_from(model), std::move(missing).value_or(Mask()),
                        std::move(forward));
}

// It reads the caller's array in place: a copy would be on an outside solver's clock.
std::pair<double, Image> energy_and_gradient(const Problem& problem, const ImageView& u,
                                             int threads) {
  if (std::cmp_not_equal(u.shape(0), problem.rows()) ||
      std::cmp_not_equal(u.shape(1), problem.cols())) {
    throw InputError("u has another shape than the problem");
  }
  Image gradient(problem.rows(), problem.cols());
  const double energy = problem.gradient(u.data(), gradient.data(), threads);
  return {energy, std::move(gradient)};
}

std::pair<double, Image> regulariser(const Fields& model, const Image& u, int threads) {
  Image gradient(u.rows(), u.cols());
  const Regulariser term(checked(model_from(model)));
  const double value = term.evaluate(u.shape(), u.data(), gradient.data(), threads);
  return {value, std::move(gradient)};
}

Image prox(const Fields& model, const Image& v, double step, std::optional<Image> start,
           double tolerance, int threads) {
  InterpreterLink link;
  const SolveOptions options{.stop = {.tolerance = tolerance},
                             .threads = threads,
                             .cancelled = [&] { return link.interrupted(); }};
  return link.run([&] {
    return regulariser_prox(model_from(model), v, step, std::move(start).value_or(Image()), options)
        .image;
  });
}

}  // namespace

void bind_problems(nb::module_& module) {
  using namespace nb::literals;
  const nb::call_guard<nb::gil_scoped_release> without_gil;

  nb::class_<Problem>(module, "Problem")
      .def("__init__", &construct_problem, "data"_a, "model"_a, "missing"_a.none(),
           "forward"_a.none())
      .def_prop_ro("rows", &Problem::rows)
      .def_prop_ro("cols", &Problem::cols)
      .def_prop_ro("smooth", &Problem::smooth)
      .def_prop_ro("model", [](const Problem& self) { return fields_of(self.model()); })
      .def_prop_ro("forward", &Problem::shared_forward)
      .def_prop_ro("data_curvature", &Problem::data_curvature)
      .def("data", &Problem::data)
      .def("data_as_image", &data_as_image, without_gil)
      .def("missing", &Problem::missing)
      .def(
          "energy",
          [](const Problem& self, const Image& u, int threads) { return self.energy(u, threads); },
          "u"_a, "threads"_a, without_gil)
      .def("energy_and_gradient", &energy_and_gradient, "u"_a, "threads"_a, without_gil)
      .def(
          "random_start",
          [](const Problem& self, std::uint64_t seed) { return random_start(self, seed); },
          "seed"_a, without_gil);

  module.def("regulariser", &regulariser, "model"_a, "u"_a, "threads"_a, without_gil);
  module.def("regulariser_prox", &prox, "model"_a, "v"_a, "step"_a, "start"_a.none(), "tolerance"_a,
             "threads"_a);
  module.def("default_model", [] { return fields_of({}); });
  module.def(
      "square_problem",
      [](int level, const Fields& model) { return square_problem(level, model_from(model)); },
      "level"_a, "model"_a);
}

}  // namespace elastica::python
