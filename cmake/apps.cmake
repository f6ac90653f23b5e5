# The program and the examples, which see only the public headers.
file(GLOB vitrine_cli_sources CONFIGURE_DEPENDS apps/cli/*.c)
add_executable(vitrine_cli ${vitrine_cli_sources})
set_target_properties(vitrine_cli PROPERTIES OUTPUT_NAME vitrine)
target_link_libraries(vitrine_cli PRIVATE vitrine_engine)

# The viewer is part of the program, which opens SDL2 at run time.
if(vitrine_with_viewer)
  file(GLOB vitrine_viewer_sources CONFIGURE_DEPENDS apps/viewer/*.c apps/viewer/*.cpp)
  target_sources(vitrine_cli PRIVATE ${vitrine_viewer_sources})
  target_include_directories(vitrine_cli PRIVATE apps/cli)
  target_compile_definitions(vitrine_cli PRIVATE VITRINE_VIEWER)
  target_link_libraries(vitrine_cli PRIVATE PkgConfig::vitrine_imgui Threads::Threads m ${CMAKE_DL_LIBS})
  if(VITRINE_DEVELOPMENT)
    set_property(SOURCE apps/viewer/shaders.c PROPERTY COMPILE_DEFINITIONS VITRINE_DEVELOPMENT
      VITRINE_SOURCE_FOLDER="${PROJECT_SOURCE_DIR}" VITRINE_BUILD_FOLDER="${PROJECT_BINARY_DIR}")
  endif()

  add_executable(example_board_game examples/board_game/board_game.c)
  target_link_libraries(example_board_game PRIVATE vitrine_engine PkgConfig::vitrine_sdl m)
endif()

file(GLOB vitrine_examples CONFIGURE_DEPENDS examples/*.c)
foreach(source IN LISTS vitrine_examples)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(example_${name} "${source}")
  target_link_libraries(example_${name} PRIVATE vitrine_engine m)
endforeach()

add_executable(bench_path_cost bench/path_cost.c)
target_include_directories(bench_path_cost PRIVATE src)
target_link_libraries(bench_path_cost PRIVATE vitrine_engine m)
add_executable(bench_host_time bench/host_time.c)
target_link_libraries(bench_host_time PRIVATE vitrine_engine m)
