#pragma once

#include <chrono>
#include <exception>

#include "python/bindings/bindings.hpp"

namespace elastica::python {

/// How C++ that runs without the GIL reaches Python. A Python exception, KeyboardInterrupt among
/// them, is held while the work winds down, so that finished runs are stored first.
class InterpreterLink {
 public:
  /// Runs `work` without the GIL, then raises what Python raised meanwhile.
  template <class Work>
  auto run(const Work& work) {
    try {
      auto result = [&] {
        const nb::gil_scoped_release released;
        return work();
      }();
      if (!raised_) return result;
    } catch (...) {
      if (!raised_) throw;
    }
    std::rethrow_exception(raised_);
  }

  /// Runs `ask` with the GIL and returns its answer, or false once Python has raised.
  template <class Ask>
  bool call(const Ask& ask) {
    if (raised_) return false;
    const nb::gil_scoped_acquire acquired;
    try {
      return ask();
    } catch (...) {
      raised_ = std::current_exception();
      return false;
    }
  }

  /// Lets Python handle its signals, but seldom, as the GIL may take milliseconds to get.
  bool interrupted() {
    const Clock::time_point now = Clock::now();
    if (now - last_poll_ < std::chrono::milliseconds(100)) return raised_ != nullptr;
    last_poll_ = now;
    return !call([] {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      return true;
    });
  }

 private:
  using Clock = std::chrono::steady_clock;

  std::exception_ptr raised_;
  Clock::time_point last_poll_ = Clock::now();
};

}  // namespace elastica::python
