ellone_tests(core)
