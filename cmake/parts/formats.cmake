# The libraries behind file formats.
pkg_check_modules(vitrine_formats REQUIRED IMPORTED_TARGET spng libturbojpeg libwebp OpenEXR yajl libutf8proc)
find_library(VITRINE_MESHOPTIMIZER meshoptimizer REQUIRED)
target_link_libraries(vitrine_engine PRIVATE PkgConfig::vitrine_formats "${VITRINE_MESHOPTIMIZER}")
