ellone_tests(firstorder)
