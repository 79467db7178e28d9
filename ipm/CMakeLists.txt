ellone_part(ipm USES core)
