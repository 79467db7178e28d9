ellone_part(firstorder USES core)
