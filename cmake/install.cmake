# What `make install` and the .deb hold. The installed tree can be moved. The target vitrine_installable builds it all.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
add_custom_target(vitrine_installable ALL)
add_dependencies(vitrine_installable vitrine_shared vitrine_static)

set(vitrine_cmake_folder "${CMAKE_INSTALL_LIBDIR}/cmake/vitrine")
install(TARGETS vitrine_shared vitrine_static EXPORT vitrine INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(EXPORT vitrine NAMESPACE vitrine:: FILE vitrine-config.cmake DESTINATION "${vitrine_cmake_folder}")
write_basic_package_version_file(vitrine-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/vitrine-config-version.cmake" DESTINATION "${vitrine_cmake_folder}")
install(DIRECTORY include/vitrine TYPE INCLUDE)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs/ TYPE DOC FILES_MATCHING PATTERN *.md)

file(RELATIVE_PATH vitrine_pc_to_headers "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN vitrine_link_words " " vitrine_private_libraries)
configure_file(packaging/vitrine.pc.in vitrine.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/vitrine.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

find_program(VITRINE_PYTHON python3 HINTS /usr/bin REQUIRED)
execute_process(COMMAND "${VITRINE_PYTHON}" -c "import sys; print('%d.%d' % sys.version_info[:2], end='')"
                OUTPUT_VARIABLE vitrine_python_version)
# Debian's Python looks in a folder without a version only under /usr, and the prefix is known only when installing.
install(CODE "
  set(python python${vitrine_python_version})
  if(CMAKE_INSTALL_PREFIX MATCHES /usr$)
    set(python python3)
  endif()
  file(INSTALL \"${PROJECT_SOURCE_DIR}/python/vitrine\" DESTINATION \"\${CMAKE_INSTALL_PREFIX}/lib/\${python}/dist-packages\"
       PATTERN __pycache__ EXCLUDE)")

if(VITRINE_APPS)
  add_custom_command(OUTPUT vitrine.1.gz DEPENDS vitrine_cli packaging/write_manual.py VERBATIM
    COMMAND "${VITRINE_PYTHON}" "${PROJECT_SOURCE_DIR}/packaging/write_manual.py" $<TARGET_FILE:vitrine_cli> vitrine.1.gz)
  add_custom_command(OUTPUT vitrine.thumbnailer DEPENDS vitrine_cli packaging/write_thumbnailer.py VERBATIM
    COMMAND "${VITRINE_PYTHON}" "${PROJECT_SOURCE_DIR}/packaging/write_thumbnailer.py" $<TARGET_FILE:vitrine_cli>
            vitrine.thumbnailer)
  add_custom_target(vitrine_manual DEPENDS vitrine.1.gz)
  add_custom_target(vitrine_thumbnailer_entry DEPENDS vitrine.thumbnailer)
  add_dependencies(vitrine_installable vitrine_manual vitrine_thumbnailer_entry)
  install(TARGETS vitrine_cli)
  install(PROGRAMS packaging/vitrine-thumbnailer TYPE BIN)
  install(FILES "${PROJECT_BINARY_DIR}/vitrine.1.gz" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
  install(FILES packaging/completion.bash RENAME vitrine DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
  install(FILES "${PROJECT_BINARY_DIR}/vitrine.thumbnailer" DESTINATION "${CMAKE_INSTALL_DATADIR}/thumbnailers")
  install(PROGRAMS packaging/render.sbatch DESTINATION "${CMAKE_INSTALL_DATADIR}/vitrine")
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Vitrine project")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Turns 3D files into pictures, video and training data, with or without a GPU.
This package holds the program, the C library with its headers, and the Python package.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "mesa-vulkan-drivers | vulkan-icd")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ffmpeg, fonts-dejavu-core, libsdl2-2.0-0")
if(vitrine_with_embree)
  string(APPEND CPACK_DEBIAN_PACKAGE_RECOMMENDS ", libembree${vitrine_embree_major}-${vitrine_embree_major}")
endif()
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "python3-numpy, vulkan-validationlayers")
include(CPack)
