#include "solvers/dg/schedule.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

#include <elastica/image.hpp>

#include "solvers/dg/partition.hpp"

namespace elastica {
namespace {

using Stage = std::vector<SweepTask>;

constexpr int pixels_per_task = 1024;
constexpr int pixels_per_level = 1024;
constexpr int tile_cols = 32;
constexpr int tile_fronts = 32;

class ScheduleBuilder {
 public:
  ScheduleBuilder(int rows, int cols, int radius, int lag)
      : rows_(rows), cols_(cols), radius_(radius), lag_(lag) {}

  /// Every `step`th front from `first`, in order. A tile waits only for those before it in its own
  /// columns and left of it, so the tiles on an anti-diagonal make a stage.
  void add_wavefront(int first, int step) {
    const int tile_span = tile_fronts * step;
    std::vector<Stage> stages(fronts() / tile_span + cols_ / tile_cols + 1);
    for (int left = 0; left < cols_; left += tile_cols) {
      const ColumnRange columns{left, std::min(cols_, left + tile_cols)};
      for (int tile = lag_ * left / tile_span; tile * tile_span < end_front(columns); ++tile) {
        SweepTask task;
        for (int i = 0; i < tile_fronts; ++i)
          add_run(task, tile * tile_span + first + i * step, columns);
        stages[tile + left / tile_cols].push_back(std::move(task));
      }
    }
    for (Stage& stage : stages) add_stage(std::move(stage));
  }

  void add_colour_classes() {
    const int colours = colour_count(radius_);
    for (int colour = 0; colour < colours; ++colour) {
      Stage stage;
      int pixels = pixels_per_task;
      for (int front = colour; front < fronts(); front += colours) {
        if (pixels >= pixels_per_task) {
          stage.emplace_back();
          pixels = 0;
        }
        pixels += add_run(stage.back(), front, {0, cols_});
      }
      add_stage(std::move(stage));
    }
  }

  void add_blocks(int blocks) {
    const std::vector<ColumnRange> strips = block_strips(cols_, blocks, radius_);
    add_separators(strips);
    Stage stage;
    for (const ColumnRange strip : strips) {
      SweepTask& task = stage.emplace_back();
      for (int left = strip.begin; left < strip.end; left += tile_cols) {
        const ColumnRange columns{left, std::min(strip.end, left + tile_cols)};
        for (int front = lag_ * left; front < end_front(columns); ++front)
          add_run(task, front, columns);
      }
    }
    add_stage(std::move(stage));
  }

  /// The levels of the dependency graph: a pixel comes after the last level that it can see. It
  /// also waits for a wave that crosses the fronts, so that a level's pixels stay in the cache.
  void add_levels(const std::vector<Pixel>& order) {
    Grid<int> level(rows_, cols_);
    const double levels_per_front = static_cast<double>(level.size()) / fronts() / pixels_per_level;
    int levels = 0;
    for (const auto [row, col] : order) {
      int seen = static_cast<int>((row + lag_ * col) * levels_per_front);
      for (int r = std::max(0, row - radius_); r <= std::min(rows_ - 1, row + radius_); ++r) {
        for (int c = std::max(0, col - radius_); c <= std::min(cols_ - 1, col + radius_); ++c) {
          seen = std::max(seen, level(r, c));
        }
      }
      level(row, col) = seen + 1;
      levels = std::max(levels, seen + 1);
    }
    std::vector<Stage> stages(levels);
    for (int front = 0; front < fronts(); ++front) {  // In memory order.
      const FrontRun run = run_of(front, {0, cols_});
      for (int i = 0; i < run.count; ++i) {
        const Pixel pixel{run.first.row - lag_ * i, run.first.col + i};
        Stage& stage = stages[level(pixel.row, pixel.col) - 1];
        if (stage.empty() || std::ssize(stage.back().scattered[0]) == pixels_per_level / 8) {
          stage.emplace_back().scattered.emplace_back();
        }
        stage.back().scattered[0].push_back(pixel);
      }
    }
    for (Stage& stage : stages) add_stage(std::move(stage));
  }

  std::vector<Stage> take_stages() { return std::move(stages_); }

 private:
  /// One past the last front that meets the columns.
  int end_front(ColumnRange columns) const { return rows_ + lag_ * (columns.end - 1); }
  int fronts() const { return end_front({0, cols_}); }

  FrontRun run_of(int front, ColumnRange columns) const {
    const int begin = std::max(columns.begin, std::max(0, front - rows_ + lag_) / lag_);
    const int end = std::min(columns.end, front / lag_ + 1);
    return {{front - lag_ * begin, begin}, std::max(0, end - begin)};
  }

  int add_run(SweepTask& task, int front, ColumnRange columns) const {
    const FrontRun run = run_of(front, columns);
    if (run.count > 0) task.runs.push_back(run);
    return run.count;
  }

  /// Separators are too narrow to fill a vector, so several advance side by side.
  void add_separators(const std::vector<ColumnRange>& strips) {
    constexpr std::size_t separators_per_task = 4;
    Stage stage;
    for (std::size_t i = 0; i + 1 < strips.size(); ++i) {
      if (i % separators_per_task == 0)
        stage.emplace_back().scattered.resize(end_front({0, radius_}));
      for (int c = 0; c < radius_; ++c) {
        for (int r = 0; r < rows_; ++r) {
          stage.back().scattered[r + lag_ * c].push_back({r, strips[i].end + c});
        }
      }
    }
    add_stage(std::move(stage));
  }

  void add_stage(Stage stage) {
    if (!stage.empty()) stages_.push_back(std::move(stage));
  }

  int rows_;
  int cols_;
  int radius_;
  int lag_;
  std::vector<Stage> stages_;
};

}  // namespace

Schedule make_schedule(const OrderOptions& options, int rows, int cols, int radius) {
  // With an odd lag, the parity of a front is the red-black colour of its pixels.
  const int lag = front_lag(radius) | (options.ordering == Ordering::red_black ? 1 : 0);
  ScheduleBuilder builder(rows, cols, radius, lag);
  switch (options.ordering) {
    case Ordering::natural:
      builder.add_wavefront(0, 1);
      break;
    case Ordering::red_black:
      builder.add_wavefront(0, 2);
      builder.add_wavefront(1, 2);
      break;
    case Ordering::random:
      builder.add_levels(pixel_order(options, rows, cols, radius));
      break;
    case Ordering::block:
      builder.add_blocks(options.blocks);
      break;
    case Ordering::colour:
      builder.add_colour_classes();
      break;
  }
  return {lag, options.ordering == Ordering::colour, builder.take_stages()};
}

}  // namespace elastica
