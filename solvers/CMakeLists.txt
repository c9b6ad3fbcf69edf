find_package(hwy REQUIRED)

elastica_library(solvers)
target_link_libraries(elastica_solvers PUBLIC elastica_problems PRIVATE hwy::hwy)

# The local energy is written with plain operators, for the compiler to fuse. That is repeatable:
# which code takes a pixel depends on the schedule alone.
set_property(SOURCE dg/sweep_kernel.cpp APPEND PROPERTY COMPILE_OPTIONS -ffp-contract=fast)
