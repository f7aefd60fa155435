      FUNCTION AREA(F, G, R)
      PARAMETER (K = 8)
      IMPLICIT REAL(K) (A-B, R), CHARACTER*3 (C)
      EXTERNAL F, G
      DIMENSION M(3)
      DATA (M(J), J = 1, 3) /1, 2, 3/
      SQ(T) = T * T
      C = 'ABCDE'
      CALL RUN(G)
      AREA = SQ(F(2.0)) * R / M(3)
      PRINT *, C, [(L, L = 1, 2)]
      RETURN
      ENTRY BASE(R)
      BASE = R / 3
      END
      SUBROUTINE RUN(G)
      CALL G
      END
      SUBROUTINE HELLO
      COMMON /B/ N
      PRINT *, N
      END
      BLOCK DATA
      COMMON /B/ N
      DATA N /4/
      END
      DOUBLE PRECISION AREA, BASE
      INTRINSIC SQRT
      EXTERNAL HELLO
      X = AREA(SQRT, HELLO, 1D0)
      PRINT *, X, BASE(1D0)
      END
