      PROGRAM MAIN
      IMPLICIT DOUBLE PRECISION (A-H)
      PARAMETER (N = 2)
      COMMON /C/ A(N), K
      F(X) = X / 4
      A(1) = 1.0D0 / 3
      K = 5
      W = 8.0
      CALL INNER
      PRINT *, A(1), K / N, F(1.0), W
      CONTAINS
      SUBROUTINE INNER
      V = 2.0
      END SUBROUTINE
      END
