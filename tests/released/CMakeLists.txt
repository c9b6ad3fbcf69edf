add_executable(released_program program.cpp)
target_link_libraries(released_program PRIVATE elastica::elastica)
add_test(NAME Released.ACppProgramRuns COMMAND released_program ${CMAKE_CURRENT_SOURCE_DIR})

add_executable(released_program_0_2 0.2.0/program.cpp)
target_link_libraries(released_program_0_2 PRIVATE elastica::elastica)
add_test(NAME Released.ACppSolverRuns COMMAND released_program_0_2 ${CMAKE_CURRENT_SOURCE_DIR}/0.2.0)
