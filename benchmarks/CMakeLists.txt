find_package(benchmark REQUIRED)
find_package(hwy REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(elastica_bench EXCLUDE_FROM_ALL ${sources})
elastica_configure(elastica_bench)
target_compile_definitions(elastica_bench PRIVATE ELASTICA_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(elastica_bench PRIVATE elastica_solvers benchmark::benchmark hwy::hwy)

find_package(nlohmann_json REQUIRED)
add_executable(elastica_auto_cost EXCLUDE_FROM_ALL auto/cost.cpp cases.cpp)
elastica_configure(elastica_auto_cost)
target_compile_definitions(elastica_auto_cost PRIVATE ELASTICA_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(elastica_auto_cost PRIVATE elastica_solvers nlohmann_json::nlohmann_json)
