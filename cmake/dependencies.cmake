# Finds the libraries. Each optional one sets vitrine_with_NAME, or says what the build will lack.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(vitrine_required REQUIRED IMPORTED_TARGET
                  vulkan spng libturbojpeg libwebp libdeflate yajl libutf8proc libzip expat libzstd)
pkg_check_modules(vitrine_tiff REQUIRED libtiff-4>=4.5) # Only its headers: it is opened at run time.
pkg_check_modules(vitrine_maths REQUIRED cglm)
find_library(VITRINE_MESHOPTIMIZER meshoptimizer REQUIRED)
include(CheckIncludeFile)
check_include_file(stb/stb_image.h VITRINE_HAS_STB)
if(NOT VITRINE_HAS_STB)
  unset(VITRINE_HAS_STB CACHE)
  message(FATAL_ERROR "stb/stb_image.h is missing (libstb-dev)")
endif()

# The arguments after `packages` name the variables that must all be true.
function(vitrine_optional name feature packages)
  string(TOUPPER "VITRINE_${name}" option)
  set(found ON)
  foreach(variable IN LISTS ARGN)
    if(NOT ${variable})
      set(found OFF)
    endif()
  endforeach()
  set(vitrine_with_${name} OFF PARENT_SCOPE)
  if(NOT ${option})
    message(STATUS "Building without ${feature}: ${option} is off")
  elseif(found)
    set(vitrine_with_${name} ON PARENT_SCOPE)
  elseif(VITRINE_REQUIRE_ALL)
    message(SEND_ERROR "Cannot build ${feature} without ${packages}")
  else()
    message(NOTICE "Building without ${feature}: install ${packages} and build again to add that")
  endif()
endfunction()

# The paths in Debian 13's draco.pc are relative, so they can be no more than hints.
pkg_check_modules(vitrine_draco QUIET draco)
find_path(VITRINE_DRACO_HEADERS draco/compression/decode.h HINTS ${vitrine_draco_INCLUDE_DIRS})
find_library(VITRINE_DRACO_LIBRARY draco HINTS ${vitrine_draco_LIBRARY_DIRS})
vitrine_optional(draco "Draco-compressed glTF" "Draco (libdraco-dev)" VITRINE_DRACO_HEADERS VITRINE_DRACO_LIBRARY)

pkg_check_modules(vitrine_openexr QUIET IMPORTED_TARGET OpenEXR>=3.1)
vitrine_optional(openexr ".exr files" "OpenEXR 3.1 or later (libopenexr-dev)" vitrine_openexr_FOUND)

# Embree is opened at run time, so only its headers are needed here.
find_path(VITRINE_EMBREE_HEADERS NAMES embree4/rtcore.h embree3/rtcore.h)
vitrine_optional(embree "the path tracer" "Embree 3 or 4 (libembree-dev)" VITRINE_EMBREE_HEADERS)
if(EXISTS "${VITRINE_EMBREE_HEADERS}/embree4/rtcore.h")
  set(vitrine_embree_major 4)
else()
  set(vitrine_embree_major 3)
endif()

if(VITRINE_APPS)
  pkg_check_modules(vitrine_imgui QUIET IMPORTED_TARGET imgui>=1.86)
  pkg_check_modules(vitrine_sdl QUIET IMPORTED_TARGET sdl2)
  vitrine_optional(viewer "the viewer" "Dear ImGui 1.86 or later and SDL2 (libimgui-dev, libsdl2-dev)"
                   vitrine_imgui_FOUND vitrine_sdl_FOUND)

  find_path(VITRINE_ASSIMP_HEADERS assimp/cimport.h)
  find_library(VITRINE_ASSIMP_LIBRARY assimp)
  vitrine_optional(assimp "FBX, COLLADA, 3DS and OFF" "assimp 5.2 or later (libassimp-dev)"
                   VITRINE_ASSIMP_HEADERS VITRINE_ASSIMP_LIBRARY)

  find_path(VITRINE_OPENCASCADE_HEADERS RWMesh_FaceIterator.hxx PATH_SUFFIXES opencascade)
  find_library(VITRINE_OPENCASCADE_STEP NAMES TKDESTEP TKXDESTEP)
  vitrine_optional(opencascade "STEP and IGES" "Open CASCADE 7.6 or later (libocct-data-exchange-dev)"
                   VITRINE_OPENCASCADE_HEADERS VITRINE_OPENCASCADE_STEP)

  pkg_check_modules(vitrine_cmocka QUIET IMPORTED_TARGET cmocka)
  vitrine_optional(tests "the tests" "cmocka (libcmocka-dev)" vitrine_cmocka_FOUND)
endif()
