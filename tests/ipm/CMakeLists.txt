find_package(Threads REQUIRED)
ellone_tests(ipm SEES ipm LINKS Threads::Threads)
