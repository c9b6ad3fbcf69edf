#pragma once

#include <csignal>

namespace elastica::cli {

/// True once Ctrl-C or SIGTERM has arrived. Long work polls it and returns Exit::interrupted.
bool interrupted();

/// While one lives, the first Ctrl-C or SIGTERM sets `interrupted`; a second ends the process.
class InterruptGuard {
 public:
  InterruptGuard();
  ~InterruptGuard();
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;

 private:
  struct sigaction previous_interrupt_ {};
  struct sigaction previous_terminate_ {};
};

}  // namespace elastica::cli
