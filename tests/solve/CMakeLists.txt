ellone_tests(solve)
