find_package(fmt REQUIRED)
find_package(OpenMP REQUIRED)

# The language level, warnings and include path that all of the project's own code shares.
function(elastica_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
  # Only an explicit MulAdd fuses, so a result does not depend on how a loop was inlined.
  target_compile_options(${target} PRIVATE -Wall -Wextra -ffp-contract=off -fno-math-errno)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${target} PRIVATE fmt::fmt OpenMP::OpenMP_CXX)
endfunction()

# Every source under the current folder becomes the library elastica_<name>.
function(elastica_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(elastica_${name} STATIC ${sources})
  elastica_configure(elastica_${name})
  target_include_directories(elastica_${name}
                             PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
endfunction()
