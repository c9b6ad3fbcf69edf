find_package(hwy REQUIRED)
find_library(LBFGS_LIBRARY lbfgs REQUIRED)
find_path(LBFGS_INCLUDE_DIR lbfgs.h REQUIRED)

elastica_library(solvers)
target_include_directories(elastica_solvers SYSTEM PRIVATE ${LBFGS_INCLUDE_DIR})
target_link_libraries(elastica_solvers PUBLIC elastica_problems PRIVATE hwy::hwy ${LBFGS_LIBRARY})

# The local energy is written with plain operators, for the compiler to fuse. That is repeatable:
# which code takes a pixel depends on the schedule alone.
set_property(SOURCE dg/sweep_kernel.cpp APPEND PROPERTY COMPILE_OPTIONS -ffp-contract=fast)
