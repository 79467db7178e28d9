add_subdirectory(harness)
add_subdirectory(io)
add_subdirectory(cli)
add_subdirectory(demo)
