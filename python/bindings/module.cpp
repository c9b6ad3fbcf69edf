#include <exception>
#include <new>
#include <stdexcept>

#include <elastica/error.hpp>

#include "python/bindings/bindings.hpp"

namespace {

// Formatting replaces bytes that are not UTF-8, as a file's name may have.
void raise_value_error(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const elastica::InputError& bad_input) {
    PyErr_Format(PyExc_ValueError, "%s", bad_input.what());
  } catch (const std::bad_alloc&) {
    PyErr_SetString(PyExc_MemoryError, "out of memory; use a smaller image, or fewer jobs");
  } catch (const std::runtime_error& failure) {
    PyErr_Format(PyExc_ValueError, "%s", failure.what());
  }
}

}  // namespace

NB_MODULE(_core, module) {
  nanobind::register_exception_translator(raise_value_error);
  elastica::python::bind_imaging(module);
  elastica::python::bind_operators(module);
  elastica::python::bind_problems(module);
  elastica::python::bind_solver_handle(module);
  elastica::python::bind_solvers(module);
  elastica::python::bind_restoration(module);
  elastica::python::bind_experiments(module);
}
