# The libraries that encode pictures.
pkg_check_modules(vitrine_output REQUIRED IMPORTED_TARGET libdeflate libturbojpeg libwebp OpenEXR)
target_link_libraries(vitrine_engine PRIVATE PkgConfig::vitrine_output)
