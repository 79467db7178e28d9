if(ELLONE_BUILD_TOOLS)
  ellone_tests(harness LINKS ellone_harness)
endif()
