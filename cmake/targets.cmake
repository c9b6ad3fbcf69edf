find_package(fmt 9 REQUIRED)
find_package(hwy 1.0 REQUIRED)
find_package(Threads REQUIRED)

# Highway compiles a source once for each instruction set, by having it include itself.
function(elastica_configure_highway_sources target)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    get_source_file_property(generated ${source} GENERATED)
    if(generated)
      continue()
    endif()
    file(STRINGS ${source} includes_itself REGEX "foreach_target\\.h")
    if(includes_itself)
      set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
      # Tracking the scope of every inlined vector would triple the time to compile.
      set_property(SOURCE ${source} APPEND PROPERTY COMPILE_OPTIONS
                   $<$<CONFIG:Sanitize>:-fno-sanitize-address-use-after-scope>)
    endif()
  endforeach()
endfunction()

# The language level, warnings and include path that all of the project's own code shares.
function(elastica_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
  # Only an explicit MulAdd fuses, so a result does not depend on how a loop was inlined.
  target_compile_options(${target} PRIVATE -Wall -Wextra -ffp-contract=off -fno-math-errno)
  # For `#pragma omp simd`. Only problems/compute/ starts threads, and links OpenMP.
  target_compile_options(${target} PRIVATE -fopenmp-simd)
  # Position-independent code would otherwise not inline one exported function into another.
  target_compile_options(${target} PRIVATE $<$<PLATFORM_ID:Linux>:-fno-semantic-interposition>)
  if(CMAKE_SYSTEM_PROCESSOR STREQUAL "aarch64")
    # GCC would note, at length, that GCC 9 passed pairs in another way.
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-psabi>)
  endif()
  # A parent project that names no build type still gets fast solvers.
  target_compile_options(${target} PRIVATE $<$<CONFIG:>:-O3>)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Sanitize>:-Werror>)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${target} PRIVATE fmt::fmt Threads::Threads)
  elastica_configure_highway_sources(${target})
endfunction()

# Every source under the current folder becomes the library elastica_<name>.
function(elastica_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(elastica_${name} STATIC ${sources})
  elastica_configure(elastica_${name})
  target_include_directories(elastica_${name}
                             PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
endfunction()
