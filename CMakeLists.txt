cmake_minimum_required(VERSION 3.22)
project(ellone VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Matrix-free sparse recovery, with every answer proved by a duality gap")

option(ELLONE_BUILD_TOOLS "Build the command line" ${PROJECT_IS_TOP_LEVEL})
option(ELLONE_BUILD_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(ELLONE_OPENMP "Use threads" ON)
option(ELLONE_WERROR "Treat warnings as errors" OFF)
set(ELLONE_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# The two -fno flags let loops with square roots and selections vectorise. They change no result.
add_compile_options(-Wall -Wextra -Wpedantic -Wno-missing-field-initializers -fno-math-errno -fno-trapping-math)
if(ELLONE_WERROR)
  add_compile_options(-Werror)
endif()
if(ELLONE_SANITIZE)
  add_compile_options(-fsanitize=${ELLONE_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(ELLONE_SANITIZED)
  add_link_options(-fsanitize=${ELLONE_SANITIZE})
endif()

include(GNUInstallDirs)

# The library that users link: the objects and public headers of every part.
add_library(ellone)
add_library(ellone::ellone ALIAS ellone)
target_compile_features(ellone PUBLIC cxx_std_20)

# Makes the current folder the target ellone_NAME and a part of the library. It sees the headers of
# the parts named in USES and no others. LINKS are the outside libraries that it needs.
function(ellone_part name)
  cmake_parse_arguments(PART "" "" "USES;LINKS" ${ARGN})
  set(here ${CMAKE_CURRENT_SOURCE_DIR})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(ellone_${name} OBJECT ${sources})
  target_include_directories(ellone_${name} PUBLIC ${here} ${here}/include)
  list(TRANSFORM PART_USES PREPEND ellone_)
  target_link_libraries(ellone_${name} PUBLIC ${PART_USES} PRIVATE ${PART_LINKS})
  target_sources(ellone PRIVATE $<TARGET_OBJECTS:ellone_${name}>)
  target_include_directories(ellone PUBLIC $<BUILD_INTERFACE:${here}/include>)
  target_link_libraries(ellone PRIVATE ${PART_LINKS})
endfunction()

find_package(PkgConfig REQUIRED)
find_package(LAPACK REQUIRED)
if(ELLONE_OPENMP)
  find_package(OpenMP REQUIRED COMPONENTS CXX)
endif()

add_subdirectory(lib/core)
add_subdirectory(firstorder)
add_subdirectory(ipm)
add_subdirectory(operators)
add_subdirectory(lib/solve)

if(ELLONE_BUILD_TOOLS)
  add_subdirectory(tools)
endif()
if(ELLONE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
