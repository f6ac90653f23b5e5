# Each tests/**/test_NAME.c is a cmocka program, and each test_NAME.py a unittest module. Status 77 means skipped.
find_program(VITRINE_PYTHON python3 HINTS /usr/bin REQUIRED)

file(GLOB vitrine_support_sources CONFIGURE_DEPENDS tests/support/*.c)
add_library(vitrine_test_support STATIC ${vitrine_support_sources})
target_include_directories(vitrine_test_support PUBLIC src tests)
target_link_libraries(vitrine_test_support PUBLIC vitrine_engine PkgConfig::vitrine_cmocka m)

set(vitrine_test_environment
    "VITRINE=${PROJECT_BINARY_DIR}/vitrine"
    "VITRINE_SHARED=${PROJECT_SOURCE_DIR}/../shared"
    "PYTHONPATH=${PROJECT_SOURCE_DIR}/tests"
    "PYTHONDONTWRITEBYTECODE=1"
    "LSAN_OPTIONS=suppressions=${PROJECT_SOURCE_DIR}/tests/sanitize/driver_leaks.txt:print_suppressions=0")
foreach(feature draco openexr embree assimp opencascade viewer)
  if(NOT vitrine_with_${feature})
    string(TOUPPER "VITRINE_WITHOUT_${feature}=1" variable)
    list(APPEND vitrine_test_environment ${variable})
  endif()
endforeach()
if(VITRINE_SANITIZE)
  list(APPEND vitrine_test_environment "VITRINE_SANITIZED=1")
  target_sources(vitrine_engine INTERFACE "$<$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>:${PROJECT_SOURCE_DIR}/tests/sanitize/keep_loaded.c>")
endif()

file(GLOB_RECURSE vitrine_tests CONFIGURE_DEPENDS tests/test_*.c tests/test_*.py)
foreach(source IN LISTS vitrine_tests)
  get_filename_component(name "${source}" NAME_WE)
  if(source MATCHES "[.]c$")
    add_executable(${name} "${source}")
    target_link_libraries(${name} PRIVATE vitrine_test_support)
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests")
    add_test(NAME ${name} COMMAND ${name})
  else()
    add_test(NAME ${name} COMMAND "${VITRINE_PYTHON}" "${source}")
  endif()
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600 ENVIRONMENT "${vitrine_test_environment}")
endforeach()

set_property(TARGET test_mutations test_meshopt APPEND PROPERTY COMPILE_DEFINITIONS
             FUZZ_SEEDS="${PROJECT_SOURCE_DIR}/tests/fuzz/seeds")
target_compile_definitions(test_textures PRIVATE TESTS_FOLDER="${PROJECT_SOURCE_DIR}/tests")
target_sources(test_threads PRIVATE tests/api/workload.c)

# Two tests see, and can fail, the engine's calls to the allocator and to Vulkan: each that faults.c names is wrapped.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS tests/api/faults.c)
file(READ tests/api/faults.c vitrine_faults)
string(REGEX MATCHALL "[(_]vk[A-Z][A-Za-z0-9]+" vitrine_wrapped "${vitrine_faults}")
list(TRANSFORM vitrine_wrapped REPLACE "^[(_]" "")
list(APPEND vitrine_wrapped malloc calloc realloc free strndup realpath pthread_create)
list(TRANSFORM vitrine_wrapped PREPEND "LINKER:--wrap=")
foreach(test test_faults test_endurance)
  target_sources(${test} PRIVATE tests/api/faults.c tests/api/workload.c)
  target_link_options(${test} PRIVATE ${vitrine_wrapped})
endforeach()
