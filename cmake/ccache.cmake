# Compiles through ccache where there is one. Paths are cached relative to the source folder, so a
# second checkout, or pip's copy of this one, reuses what the first compiled.
find_program(ELASTICA_CCACHE ccache)
if(ELASTICA_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${ELASTICA_CCACHE})
endif()
