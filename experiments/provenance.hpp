#pragma once

#include <string>

namespace elastica::experiments {

struct BuildInfo {
  const char* version;
  const char* commit;  ///< Empty outside a git checkout.
  const char* hash;    ///< Of the sources that decide a result, the compiler and the flags.
  const char* compiler;
  const char* flags;
};

/// Its source is written at build time, by build_info.cmake.
BuildInfo build_info();

std::string cpu_name();

}  // namespace elastica::experiments
