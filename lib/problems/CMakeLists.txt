ellone_part(problems USES operators)
