#pragma once

#include <algorithm>
#include <climits>
#include <cstdint>
#include <memory>
#include <utility>

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <elastica/image.hpp>

namespace nanobind::detail {

/// A Grid is a 2-D NumPy array in Python. It is copied on the way in, so C++ never writes to the
/// caller's array, and moved on the way out.
template <class T>
struct type_caster<elastica::Grid<T>> {
  using Input = ndarray<const T, ndim<2>, c_contig, device::cpu>;
  using Output = ndarray<numpy, T, ndim<2>, c_contig>;

  NB_TYPE_CASTER(elastica::Grid<T>, make_caster<Output>::Name)

  bool from_python(handle source, std::uint32_t flags, cleanup_list* cleanup) noexcept {
    make_caster<Input> caster;
    if (!caster.from_python(source, flags, cleanup)) return false;
    const Input& array = caster.value;
    if (array.shape(0) > INT_MAX || array.shape(1) > INT_MAX) return false;
    try {
      value = Value(static_cast<int>(array.shape(0)), static_cast<int>(array.shape(1)));
    } catch (const std::bad_alloc&) {
      return false;
    }
    std::copy_n(array.data(), value.size(), value.data());
    return true;
  }

  static handle from_cpp(Value grid, rv_policy /*policy*/, cleanup_list* cleanup) {
    auto owned = std::make_unique<Value>(std::move(grid));
    const capsule owner(owned.get(), [](void* held) noexcept { delete static_cast<Value*>(held); });
    Value& kept = *owned.release();
    const Output array(
        kept.data(), {static_cast<std::size_t>(kept.rows()), static_cast<std::size_t>(kept.cols())},
        owner);
    return make_caster<Output>::from_cpp(array, rv_policy::reference, cleanup);
  }
};

}  // namespace nanobind::detail
