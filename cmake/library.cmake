# The engine, with its internal names visible, for the program and the tests to link.
file(GLOB_RECURSE vitrine_sources CONFIGURE_DEPENDS src/*.c src/*.cpp)
vitrine_embed_shaders(vitrine_sources)
add_library(vitrine_engine STATIC ${vitrine_sources})
target_include_directories(vitrine_engine PUBLIC include PRIVATE src)

pkg_check_modules(vitrine_core REQUIRED IMPORTED_TARGET vulkan)
pkg_check_modules(vitrine_maths REQUIRED cglm)
target_link_libraries(vitrine_engine PRIVATE PkgConfig::vitrine_core Threads::Threads m)

# What others link needs the engine complete, with all that cmake/parts adds.
cmake_language(DEFER CALL include cmake/packaging.cmake)
