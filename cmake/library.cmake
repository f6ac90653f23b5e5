# vitrine_engine, with its internal names visible, for the program and the tests to link.
file(GLOB_RECURSE vitrine_sources CONFIGURE_DEPENDS src/*.c src/*.cpp)
# Where an optional library is missing, NAME_absent.c stands in for the files that use it.
if(vitrine_with_draco)
  list(FILTER vitrine_sources EXCLUDE REGEX "/draco_absent[.]c$")
else()
  list(FILTER vitrine_sources EXCLUDE REGEX "/draco[.]cpp$")
endif()
if(vitrine_with_openexr)
  list(FILTER vitrine_sources EXCLUDE REGEX "/exr_absent[.]c$")
else()
  list(FILTER vitrine_sources EXCLUDE REGEX "/(exr[.]c|openexr[.]cpp)$")
endif()
if(vitrine_with_embree)
  list(FILTER vitrine_sources EXCLUDE REGEX "/embree_absent[.]c$")
else()
  list(FILTER vitrine_sources EXCLUDE REGEX "/embree[.]c$")
endif()
vitrine_embed_shaders(vitrine_sources)
vitrine_embed_builtin_scenes(vitrine_sources)
add_library(vitrine_engine STATIC ${vitrine_sources})
target_include_directories(vitrine_engine PUBLIC include PRIVATE src)
target_link_libraries(vitrine_engine PRIVATE
                      PkgConfig::vitrine_required "${VITRINE_MESHOPTIMIZER}" Threads::Threads m ${CMAKE_DL_LIBS})

if(vitrine_with_draco)
  target_include_directories(vitrine_engine SYSTEM PRIVATE "${VITRINE_DRACO_HEADERS}")
  target_link_libraries(vitrine_engine PRIVATE "${VITRINE_DRACO_LIBRARY}")
endif()
if(vitrine_with_openexr)
  target_link_libraries(vitrine_engine PRIVATE PkgConfig::vitrine_openexr)
endif()
if(vitrine_with_embree)
  set_source_files_properties(src/pathtracer/embree.c PROPERTIES
                              COMPILE_DEFINITIONS VTR_EMBREE_MAJOR=${vitrine_embree_major})
  target_include_directories(vitrine_engine SYSTEM PRIVATE "${VITRINE_EMBREE_HEADERS}")
endif()

# vitrine::vitrine (shared) and vitrine::static, which show nothing but vitrine_*.

# Appends the linker's words for targets, paths and flags to the list `out`.
function(vitrine_link_words out)
  foreach(item IN LISTS ARGN)
    if(TARGET "${item}")
      get_target_property(type "${item}" TYPE)
      get_target_property(inner "${item}" INTERFACE_LINK_LIBRARIES)
      if(NOT type STREQUAL "INTERFACE_LIBRARY")
        get_target_property(file "${item}" LOCATION)
        vitrine_link_words(${out} "${file}")
      endif()
      if(inner)
        vitrine_link_words(${out} ${inner})
      endif()
    elseif(item MATCHES "^(.*)/lib([^/]+)[.](a|so[.0-9]*)$")
      if(NOT CMAKE_MATCH_1 IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
        list(APPEND ${out} "-L${CMAKE_MATCH_1}")
      endif()
      list(APPEND ${out} "-l${CMAKE_MATCH_2}")
    elseif(item MATCHES "^-")
      list(APPEND ${out} "${item}")
    elseif(item MATCHES "^[A-Za-z0-9_+.-]+$")
      list(APPEND ${out} "-l${item}")
    endif()
  endforeach()
  set(${out} ${${out}} PARENT_SCOPE)
endfunction()

get_target_property(vitrine_dependencies vitrine_engine LINK_LIBRARIES)
vitrine_link_words(vitrine_link_words ${vitrine_dependencies} stdc++ -pthread)
list(REMOVE_DUPLICATES vitrine_link_words)

add_library(vitrine_shared SHARED $<TARGET_OBJECTS:vitrine_engine>)
add_dependencies(vitrine_shared vitrine_engine)
# The binary interface only grows, so the soname never changes.
set_target_properties(vitrine_shared PROPERTIES EXPORT_NAME vitrine VERSION ${PROJECT_VERSION} SOVERSION 0)
target_link_libraries(vitrine_shared PRIVATE ${vitrine_link_words})
target_link_options(vitrine_shared PRIVATE LINKER:--as-needed LINKER:--no-undefined
                    "LINKER:--version-script=${PROJECT_SOURCE_DIR}/packaging/vitrine.map")

# One object, in which the internal names can be made local.
set(vitrine_object "${PROJECT_BINARY_DIR}/vitrine.o")
add_custom_command(OUTPUT "${vitrine_object}" DEPENDS vitrine_engine VERBATIM
  COMMAND "${CMAKE_LINKER}" -r --force-group-allocation --whole-archive $<TARGET_FILE:vitrine_engine> -o "${vitrine_object}"
  COMMAND "${CMAKE_OBJCOPY}" --wildcard --keep-global-symbol=vitrine_* "${vitrine_object}")
# objcopy cannot make a "unique" symbol local.
target_compile_options(vitrine_engine PRIVATE $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-fno-gnu-unique>)
add_library(vitrine_static STATIC "${vitrine_object}")
set_target_properties(vitrine_static PROPERTIES EXPORT_NAME static)
target_link_libraries(vitrine_static INTERFACE ${vitrine_link_words})

foreach(library vitrine_shared vitrine_static)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME vitrine LINKER_LANGUAGE C)
  target_include_directories(${library} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
endforeach()
add_library(vitrine::vitrine ALIAS vitrine_shared)
add_library(vitrine::static ALIAS vitrine_static)
