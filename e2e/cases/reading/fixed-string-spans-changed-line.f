      PROGRAM P
      N = 4
      A = 1.5
      PRINT *, N, 'THE FIRST HALF
     +AND THE SECOND', A
      WRITE (*, 5) A, N ! WHY NOT
    5 FORMAT (F4.1, 60H A HOLLERITH TEXT THAT
     + GOES ON           , I3)
	IF (N .GT. 1 .AND. N .LT. 9 .AND. A .GT. 0) PRINT *, N, N, A
      N = 1; A = N + N + N + N; PRINT *, A
      END
