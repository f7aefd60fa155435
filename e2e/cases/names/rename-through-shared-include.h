print *, total
