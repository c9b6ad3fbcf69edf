#pragma once

#include <chrono>
#include <string_view>

namespace elastica::cli {

/// Progress on standard error: a bar with the time left on a terminal, and a plain line every few
/// seconds otherwise. Quick work shows nothing. For use by one thread.
class ProgressBar {
 public:
  ProgressBar();
  ~ProgressBar() { clear(); }
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  /// `fraction` is from 0 to 1; when it falls, a new stage has begun. Cheap to call often.
  void update(double fraction, std::string_view activity);

  /// Prints a line that stays.
  void print(std::string_view line);

  /// Takes the bar off the screen until the next update. Call it before other output.
  void clear();

 private:
  using Clock = std::chrono::steady_clock;

  bool terminal_;
  bool visible_ = false;
  double fraction_ = 0;
  Clock::time_point stage_began_ = Clock::now();
  Clock::time_point last_shown_ = Clock::now();
};

}  // namespace elastica::cli
