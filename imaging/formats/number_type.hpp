#pragma once

#include <elastica/picture.hpp>

namespace elastica {

/// A type of number in a .npy or TIFF file.
struct NumberType {
  char kind;  ///< As NumPy names them: boolean, unsigned, signed integer or float (b, u, i, f).
  int bytes;

  bool is_known() const;

  /// Types that no `Depth` matches become floats, unscaled: their range says nothing of white.
  Depth depth() const;

  /// Copies one number, in the machine's byte order, to a sample of `depth()`.
  void convert(const unsigned char* number, unsigned char* sample) const;

  bool operator==(const NumberType&) const = default;
};

/// For 8 bits or more.
NumberType number_type(Depth depth);

}  // namespace elastica
