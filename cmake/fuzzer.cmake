# The parsers under libFuzzer, without the renderer. `make fuzz` builds this with Clang.
set(vitrine_unfuzzed "/src/(api|gpu|graph|output|render)/|vtr_shader_")
add_executable(vitrine_fuzzer tests/fuzz/entry.c tests/support/parsers.c tests/support/packages.c
               "$<FILTER:$<TARGET_PROPERTY:vitrine_engine,SOURCES>,EXCLUDE,${vitrine_unfuzzed}>")
target_include_directories(vitrine_fuzzer PRIVATE include src tests)
target_compile_options(vitrine_fuzzer PRIVATE -O1 -g1 -fsanitize=fuzzer)
target_link_options(vitrine_fuzzer PRIVATE -fsanitize=fuzzer)
target_link_libraries(vitrine_fuzzer PRIVATE "$<TARGET_PROPERTY:vitrine_engine,LINK_LIBRARIES>")
