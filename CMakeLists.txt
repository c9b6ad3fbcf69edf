cmake_minimum_required(VERSION 3.22)
project(elastica VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Discrete gradient optimisation of Euler's elastica image models")

option(ELASTICA_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(ELASTICA_BENCHMARKS "Build the benchmarks" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(cmake/targets.cmake)

foreach(folder imaging problems solvers restoration experiments cli)
  if(EXISTS ${PROJECT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()

if(ELASTICA_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(ELASTICA_BENCHMARKS AND EXISTS ${PROJECT_SOURCE_DIR}/benchmarks/CMakeLists.txt)
  add_subdirectory(benchmarks)
endif()
