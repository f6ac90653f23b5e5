if(VITRINE_APPS)
  add_executable(bench_host_time bench/host_time.c)
  target_link_libraries(bench_host_time PRIVATE vitrine_engine m)
endif()
