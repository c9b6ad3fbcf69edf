#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace elastica {

struct Shape {
  int rows = 0;
  int cols = 0;

  std::size_t size() const { return static_cast<std::size_t>(rows) * cols; }
  bool operator==(const Shape&) const = default;
};

/// A contiguous row-major array. x runs along columns and y down rows.
template <class T>
class Grid {
 public:
  Grid() = default;
  Grid(int rows, int cols, T value = T{})
      : rows_(rows), cols_(cols), values_(static_cast<std::size_t>(rows) * cols, value) {}

  int rows() const { return rows_; }
  int cols() const { return cols_; }
  Shape shape() const { return {rows_, cols_}; }
  std::size_t size() const { return values_.size(); }
  bool empty() const { return values_.empty(); }

  template <class U>
  bool same_shape(const Grid<U>& other) const {
    return rows_ == other.rows() && cols_ == other.cols();
  }

  T* data() { return values_.data(); }
  const T* data() const { return values_.data(); }
  T* row(int r) { return data() + static_cast<std::size_t>(r) * cols_; }
  const T* row(int r) const { return data() + static_cast<std::size_t>(r) * cols_; }
  T& operator()(int r, int c) { return row(r)[c]; }
  const T& operator()(int r, int c) const { return row(r)[c]; }
  T& operator[](std::size_t i) { return values_[i]; }
  const T& operator[](std::size_t i) const { return values_[i]; }

  std::span<T> values() { return values_; }
  std::span<const T> values() const { return values_; }

  bool operator==(const Grid&) const = default;

 private:
  int rows_ = 0;
  int cols_ = 0;
  std::vector<T> values_;
};

/// Grey values on the scale 0..1.
using Image = Grid<double>;

/// Non-zero where data is missing.
using Mask = Grid<std::uint8_t>;

}  // namespace elastica
