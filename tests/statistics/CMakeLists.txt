ellone_tests(statistics SEES solve)
