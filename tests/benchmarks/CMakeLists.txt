add_executable(bench_ipm ipm.cpp)
target_link_libraries(bench_ipm PRIVATE ellone)
