# The viewer, inside the vitrine program. SDL2 is opened at run time, so only its headers are needed here.
option(VITRINE_VIEWER "Build the viewer" ON)
option(VITRINE_DEVELOPMENT "Let the viewer reload shaders as their source changes" OFF)
if(VITRINE_APPS AND VITRINE_VIEWER)
  pkg_check_modules(vitrine_imgui REQUIRED IMPORTED_TARGET imgui)
  pkg_check_modules(vitrine_sdl REQUIRED IMPORTED_TARGET sdl2)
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
