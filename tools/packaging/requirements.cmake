# Stops with the whole list of system packages, so that one more attempt is enough.
function(ellone_require found what)
  if(NOT ${found})
    message(FATAL_ERROR "ellone needs ${what}, which was not found. On Debian or Ubuntu, run\n"
                        "  sudo apt install g++ pkg-config libfftw3-dev libopenblas-openmp-dev python3-dev\n"
                        "Only the Python package needs the last. docs/installing.md has the details.")
  endif()
endfunction()

find_package(PkgConfig)
ellone_require(PKG_CONFIG_FOUND pkg-config)
pkg_check_modules(FFTW3 IMPORTED_TARGET GLOBAL fftw3)
ellone_require(FFTW3_FOUND "FFTW 3")
find_package(LAPACK)
ellone_require(LAPACK_FOUND "BLAS and LAPACK")
if(ELLONE_OPENMP)
  find_package(OpenMP COMPONENTS CXX)
  ellone_require(OpenMP_CXX_FOUND "a compiler with OpenMP")
endif()
