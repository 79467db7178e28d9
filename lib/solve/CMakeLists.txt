ellone_part(solve USES core operators firstorder ipm)
