#include "python/bindings/solver_handle.hpp"

#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <utility>

#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/variant.h>

#include <elastica/outside_solver.hpp>

#include "experiments/outside/entry.hpp"
#include "experiments/outside/own_time.hpp"
#include "experiments/outside/python.hpp"
#include "python/bindings/bindings.hpp"
#include "python/bindings/grid_caster.hpp"

namespace elastica::python {
namespace {

/// A Python function that threads without the GIL may share. It makes one run at a time: it need
/// not be thread-safe, and two runs would time each other's hold on the GIL.
class SharedFunction {
 public:
  explicit SharedFunction(nb::object runner) : runner_(std::move(runner)) {}
  SharedFunction(const SharedFunction&) = delete;
  SharedFunction& operator=(const SharedFunction&) = delete;
  ~SharedFunction() {
    const nb::gil_scoped_acquire acquired;
    runner_.reset();
  }

  void run(const Problem& problem, const Parameters& keys, Image& u, Monitor& monitor) {
    outside::OwnTime time(monitor);
    const std::lock_guard lock(one_run_);
    const nb::gil_scoped_acquire acquired;
    if (!interrupted_) {
      thread_ = nb::cast<unsigned long>(nb::module_::import_("threading").attr("get_ident")());
      try {
        call(problem, keys, u, monitor, time);
      } catch (...) {
        thread_.reset();
        if (!interrupted_) throw;
      }
      thread_.reset();
    }
    if (interrupted_) monitor.stop(Status::cancelled, "cancelled");
  }

  void interrupt() {
    if (!std::exchange(interrupted_, true) && thread_) {
      PyThreadState_SetAsyncExc(*thread_, PyExc_KeyboardInterrupt);
    }
  }

 private:
  void call(const Problem& problem, const Parameters& keys, Image& u, Monitor& monitor,
            outside::OwnTime& time) const {
    bool iterated = false;
    const auto send = [&](Image iterate, double seconds, long energies, long gradients) {
      const nb::gil_scoped_release released;
      u = std::move(iterate);
      iterated = true;
      monitor.counts().energies += energies;
      monitor.counts().gradients += gradients;
      return time.proceed(seconds);
    };
    const auto [status, message] = nb::cast<std::pair<std::string, std::string>>(
        runner_(Problem(problem), Image(u), keys, monitor.threads(), nb::cpp_function(send)));
    if (status == "converged" && !iterated) {
      monitor.stop(Status::failed, "the solver ended without reporting an iterate");
    }
    for (const Status ending : {Status::skipped, Status::converged, Status::failed}) {
      if (status == to_string(ending)) monitor.stop(ending, message);
    }
  }

  nb::object runner_;
  std::mutex one_run_;
  std::optional<unsigned long> thread_;  // The GIL guards this and the next.
  bool interrupted_ = false;
};

class FunctionSolver final : public Solver {
 public:
  FunctionSolver(std::shared_ptr<SharedFunction> function, Parameters keys)
      : function_(std::move(function)), keys_(std::move(keys)) {}

  /// The runner skips a function that does not say that it takes them.
  Capabilities capabilities() const override { return {.operators = true, .l1_operators = true}; }

  void minimise(const Problem& problem, Image& u, Monitor& monitor) const override {
    function_->run(problem, keys_, u, monitor);
  }

 private:
  std::shared_ptr<SharedFunction> function_;
  Parameters keys_;
};

SolverHandle solver_from_function(nb::object runner, const std::string& fingerprint) {
  const auto function = std::make_shared<SharedFunction>(std::move(runner));
  const auto make = [function](const Parameters& keys) {
    return std::make_unique<FunctionSolver>(function, keys);
  };
  return {outside::outside_entry({.name = "function",
                                  .description = "A Python function.",
                                  .parameters = {},
                                  .make = make,
                                  .fingerprint = fingerprint}),
          [function] { function->interrupt(); }};
}

}  // namespace

void bind_solver_handle(nb::module_& module) {
  using namespace nb::literals;
  module.def("set_own_python", &outside::set_own_python, "python"_a);
  module.def("patience_in_seconds", &outside::patience_in_seconds);
  nb::class_<SolverHandle>(module, "Solver")
      .def_static(
          "from_table", [](const std::string& name) { return SolverHandle{find_solver(name)}; },
          "name"_a)
      .def_static(
          "from_file",
          [](const std::filesystem::path& file) { return SolverHandle{solver_from_file(file)}; },
          "file"_a, nb::call_guard<nb::gil_scoped_release>())
      .def_static("from_function", &solver_from_function, "runner"_a, "fingerprint"_a)
      .def_prop_rw(
          "name", [](const SolverHandle& self) { return self.entry.name; },
          [](SolverHandle& self, const std::string& name) { self.entry.name = name; });
}

}  // namespace elastica::python
