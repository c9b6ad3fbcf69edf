find_package(hwy REQUIRED)

elastica_library(solvers)
target_link_libraries(elastica_solvers PUBLIC elastica_problems PRIVATE hwy::hwy)
