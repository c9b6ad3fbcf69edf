#pragma once

#include <nanobind/nanobind.h>

// elastica_dg._core takes contiguous float64 and little else; the Python files around it convert,
// check and document.

namespace elastica::python {

namespace nb = nanobind;

void bind_imaging(nb::module_& module);
void bind_operators(nb::module_& module);
void bind_problems(nb::module_& module);
void bind_solver_handle(nb::module_& module);
void bind_solvers(nb::module_& module);
void bind_restoration(nb::module_& module);
void bind_experiments(nb::module_& module);

}  // namespace elastica::python
