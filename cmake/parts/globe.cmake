# The files behind builtin:globe.
foreach(file globe.ini adobe.obj adobe.mtl)
  string(MAKE_C_IDENTIFIER "vtr_builtin_${file}" symbol)
  string(REPLACE ".ini" "" name "${file}")
  vitrine_embed(vitrine_builtin_files scene/file/scene_file.h vtr_builtin_file ${symbol} "${name}"
                "${PROJECT_SOURCE_DIR}/scenes/globe/${file}")
endforeach()
target_sources(vitrine_engine PRIVATE ${vitrine_builtin_files})
