ellone_part(solve USES core firstorder ipm)
