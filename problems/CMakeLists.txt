find_package(hwy REQUIRED)

elastica_library(problems)
target_link_libraries(elastica_problems PUBLIC elastica_imaging PRIVATE hwy::hwy)
