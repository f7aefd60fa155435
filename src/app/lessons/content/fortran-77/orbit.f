C     DISTANCE OF A COMET FROM THE SUN, OVER ONE ORBIT
      PROGRAM ORBIT
      IMPLICIT DOUBLE PRECISION (A-H, O-Z)
      PARAMETER (AXIS = 2.2D0, ECC = 0.85D0)
      PI = 4 * ATAN(1.0D0)
      NEAR = 0
      DO 30 K = 1, 12
        CALL KEPLER(K * PI / 6, ECC, ANGLE)
        DIST = AXIS * (1 -
     &         ECC * COS(ANGLE))
        IF (DIST - AXIS) 10, 10, 20
   10   NEAR = NEAR + 1
   20   PRINT '(I3, F9.4)', K, DIST
   30 CONTINUE
      PRINT '(A, I3)', 'NEAR THE SUN:', NEAR
      END

C     SOLVES E - ECC * SIN(E) = AMEAN BY NEWTON'S RULE
      SUBROUTINE KEPLER(AMEAN, ECC, E)
      IMPLICIT DOUBLE PRECISION (A-H, O-Z)
      E = AMEAN
   40 STEP = (E - ECC * SIN(E) - AMEAN)
     &     / (1 - ECC * COS(E))
      E = E - STEP
      IF (ABS(STEP) .GT. 1.0D-12) GO TO 40
      END
