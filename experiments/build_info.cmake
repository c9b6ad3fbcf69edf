# Run at each build. Writes OUTPUT, which defines build_info(), and touches it only if it changes.

set(digests "${COMPILER} ${FLAGS}")
foreach(folder imaging problems solvers experiments)
  file(GLOB_RECURSE sources ${ROOT}/${folder}/*.?pp ${ROOT}/${folder}/*.h ${ROOT}/${folder}/CMakeLists.txt)
  foreach(source IN LISTS sources)
    file(SHA256 ${source} digest)
    string(APPEND digests ${digest})
  endforeach()
endforeach()
string(SHA256 hash "${digests}")
string(SUBSTRING ${hash} 0 16 hash)

set(commit "")
if(EXISTS ${ROOT}/.git)
  execute_process(COMMAND git rev-parse HEAD WORKING_DIRECTORY ${ROOT} OUTPUT_VARIABLE commit
                  OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()

file(CONFIGURE OUTPUT ${OUTPUT} @ONLY CONTENT [[
#include "experiments/provenance.hpp"

elastica::experiments::BuildInfo elastica::experiments::build_info() {
  return {"@VERSION@", "@commit@", "@hash@", "@COMPILER@", R"flags(@FLAGS@)flags"};
}
]])
