#include "cli/interrupt.hpp"

#include <atomic>

namespace elastica::cli {
namespace {

std::atomic<bool> signal_arrived = false;

void note_signal(int /*signal*/) { signal_arrived = true; }

}  // namespace

bool interrupted() { return signal_arrived; }

InterruptGuard::InterruptGuard() {
  signal_arrived = false;
  struct sigaction action {};
  action.sa_handler = note_signal;
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  sigaction(SIGINT, &action, &previous_interrupt_);
  sigaction(SIGTERM, &action, &previous_terminate_);
}

InterruptGuard::~InterruptGuard() {
  sigaction(SIGINT, &previous_interrupt_, nullptr);
  sigaction(SIGTERM, &previous_terminate_, nullptr);
}

}  // namespace elastica::cli
