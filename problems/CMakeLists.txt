# Homebrew keeps libomp out of the search path.
list(APPEND CMAKE_PREFIX_PATH /opt/homebrew/opt/libomp /usr/local/opt/libomp)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(hwy REQUIRED)

elastica_library(problems)
target_link_libraries(elastica_problems PUBLIC elastica_imaging
                      PRIVATE Eigen3::Eigen hwy::hwy OpenMP::OpenMP_CXX)
