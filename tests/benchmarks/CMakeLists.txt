# Unlike the tests, these are optimised: the linker may pick their copy of an inline function for the library too.
add_compile_options(-O2)

add_executable(bench_scaling scaling.cpp)
target_link_libraries(bench_scaling PRIVATE ellone PkgConfig::FFTW3)
add_executable(bench_operators operators.cpp)
target_link_libraries(bench_operators PRIVATE ellone_core ellone_operators PkgConfig::FFTW3)
if(ELLONE_BUILD_TOOLS)
  add_executable(bench_files files.cpp)
  target_link_libraries(bench_files PRIVATE ellone_io)
endif()
add_executable(bench_call call.cpp)
target_link_libraries(bench_call PRIVATE ellone)
