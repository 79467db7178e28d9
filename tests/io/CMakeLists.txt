if(NOT ELLONE_BUILD_TOOLS)
  return()
endif()

ellone_tests(io LINKS ellone_io)
add_subdirectory(fuzz)
