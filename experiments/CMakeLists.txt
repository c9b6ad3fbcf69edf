find_package(nlohmann_json 3.10 REQUIRED)
find_package(Threads REQUIRED)
find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)

elastica_library(experiments)
target_include_directories(elastica_experiments SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
target_link_libraries(elastica_experiments PUBLIC elastica_solvers
                      PRIVATE nlohmann_json::nlohmann_json Threads::Threads)
# No time is spent here, and the JSON library is slow to optimise.
target_compile_options(elastica_experiments PRIVATE $<$<CONFIG:Release>:-O1>)

string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
string(STRIP "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}}" flags)
set(build_info ${CMAKE_CURRENT_BINARY_DIR}/build_info.cpp)
add_custom_target(elastica_build_info
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DOUTPUT=${build_info}
          -DVERSION=${PROJECT_VERSION} "-DCOMPILER=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
          "-DFLAGS=${flags} $<JOIN:$<TARGET_PROPERTY:elastica_solvers,COMPILE_OPTIONS>, >"
          -P ${CMAKE_CURRENT_SOURCE_DIR}/build_info.cmake
  BYPRODUCTS ${build_info}
  VERBATIM)
add_dependencies(elastica_experiments elastica_build_info)
target_sources(elastica_experiments PRIVATE ${build_info})
set_source_files_properties(${build_info} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
