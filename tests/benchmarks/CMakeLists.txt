add_executable(bench_ipm ipm.cpp)
target_link_libraries(bench_ipm PRIVATE ellone)
add_executable(bench_operators operators.cpp)
target_link_libraries(bench_operators PRIVATE ellone_core ellone_operators PkgConfig::FFTW3)
