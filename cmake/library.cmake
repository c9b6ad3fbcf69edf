# elastica::elastica, the library that users link: the given folders as one shared object. What
# they depend on stays private, so a user of the installed package needs no other headers.
function(elastica_shared_library)
  add_library(elastica_shared SHARED)
  add_library(elastica::elastica ALIAS elastica_shared)
  set_target_properties(elastica_shared PROPERTIES
                        OUTPUT_NAME elastica
                        EXPORT_NAME elastica
                        LINKER_LANGUAGE CXX
                        VERSION ${PROJECT_VERSION}
                        SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  target_compile_features(elastica_shared PUBLIC cxx_std_20)
  foreach(folder IN LISTS ARGN)
    target_sources(elastica_shared PRIVATE $<TARGET_OBJECTS:elastica_${folder}>)
    target_link_libraries(elastica_shared PRIVATE elastica_${folder})
    target_include_directories(elastica_shared
                               INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/${folder}/include>)
  endforeach()
endfunction()
