      PROGRAM LABELS
      IMPLICIT INTEGER (A-Z)
      REAL HALF
      DO 10 I = 1, 2
   10 CALL SHOW(I)
      CALL SHOW(5)
      CALL PICK(2, *20, *30)
   20 PRINT 100, 20
   30 PRINT 100, 30
      PRINT *, HALF(3)
  100 FORMAT (' AT', I3)
      END
      SUBROUTINE SHOW(N)
      COMMON /COUNTS/ KALLS
      DIMENSION STEPS(2)
      DATA STEPS /0.5, 1.5/
      IF (N .EQ. 1) KALLS = 0
      KALLS = KALLS + 1
      X = 0
      DO 10 I = 1, N
        IF (I .GT. 2) RETURN
        X = X + STEPS(I)
   10 CONTINUE
      PRINT 100, X, KALLS
  100 FORMAT (F5.1, I3)
      RETURN
      END
      SUBROUTINE PICK(K, *, *)
      IF (K .EQ. 1) RETURN 1
      RETURN 2
      END
      FUNCTION HALF(J)
      HALF = J / 2
      END
