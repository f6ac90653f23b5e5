# The program and the examples, which see only the public headers.
file(GLOB vitrine_cli_sources CONFIGURE_DEPENDS apps/cli/*.c)
add_executable(vitrine_cli ${vitrine_cli_sources})
set_target_properties(vitrine_cli PROPERTIES OUTPUT_NAME vitrine)
target_link_libraries(vitrine_cli PRIVATE vitrine_engine)

file(GLOB vitrine_examples CONFIGURE_DEPENDS examples/*.c)
foreach(source IN LISTS vitrine_examples)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(example_${name} "${source}")
  target_link_libraries(example_${name} PRIVATE vitrine_engine m)
endforeach()
