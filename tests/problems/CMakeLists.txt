ellone_tests(problems)
