# Puts files, and shaders compiled to SPIR-V, into the library.
find_program(VITRINE_GLSLC glslc REQUIRED)

# Defines `const TYPE SYMBOL = {"NAME", first byte, end}`, where HEADER declares TYPE.
function(vitrine_embed sources header type symbol name file)
  set(source "${PROJECT_BINARY_DIR}/embedded/${symbol}.c")
  configure_file("${PROJECT_SOURCE_DIR}/cmake/embedded.c.in" "${source}" @ONLY)
  set_source_files_properties("${source}" PROPERTIES OBJECT_DEPENDS "${file}")
  set(${sources} ${${sources}} "${source}" PARENT_SCOPE)
endfunction()

function(vitrine_embed_shaders sources)
  file(GLOB_RECURSE shaders CONFIGURE_DEPENDS src/*.vert src/*.tesc src/*.tese src/*.frag src/*.comp)
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/shaders")
  foreach(shader IN LISTS shaders)
    get_filename_component(name "${shader}" NAME)
    string(MAKE_C_IDENTIFIER "vtr_shader_${name}" symbol)
    set(spirv "${PROJECT_BINARY_DIR}/shaders/${name}.spv")
    add_custom_command(OUTPUT "${spirv}" DEPENDS "${shader}" DEPFILE "${spirv}.d" COMMENT "Compiling ${name}" VERBATIM
      COMMAND "${VITRINE_GLSLC}" --target-env=vulkan1.2 -O -Werror -I "${PROJECT_SOURCE_DIR}/src"
              -MD -MF "${spirv}.d" -o "${spirv}" "${shader}")
    list(APPEND compiled "${spirv}")
    vitrine_embed(embedded gpu/shader.h vtr_shader ${symbol} "${name}" "${spirv}")
  endforeach()
  add_custom_target(vitrine_shaders DEPENDS ${compiled})
  set(${sources} ${${sources}} ${embedded} PARENT_SCOPE)
endfunction()

# The files behind builtin:globe.
function(vitrine_embed_builtin_scenes sources)
  foreach(file globe.ini adobe.obj adobe.mtl)
    string(MAKE_C_IDENTIFIER "vtr_builtin_${file}" symbol)
    string(REPLACE ".ini" "" name "${file}")
    vitrine_embed(embedded scene/file/scene_file.h vtr_builtin_file ${symbol} "${name}"
                  "${PROJECT_SOURCE_DIR}/scenes/globe/${file}")
  endforeach()
  set(${sources} ${${sources}} ${embedded} PARENT_SCOPE)
endfunction()
