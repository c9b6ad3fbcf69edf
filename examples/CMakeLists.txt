# A project of its own. Against an installed elastica:
#   cmake -S examples -B build-examples && cmake --build build-examples
#   ctest --test-dir build-examples
cmake_minimum_required(VERSION 3.22)
project(elastica_examples LANGUAGES CXX)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
if(NOT TARGET elastica::elastica)
  find_package(elastica REQUIRED)
endif()

enable_testing()
foreach(example nonconvex_regulariser tv_3d nonsmooth_rosenbrock)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE elastica::elastica)
  add_test(NAME example.${example} COMMAND ${example})
endforeach()
