C     INTEGRATES X**2 FROM 0 TO 1 BY THE TRAPEZOID RULE.
      PROGRAM TRAPEZ
      DOUBLE PRECISION AREA, SQUARE
      EXTERNAL SQUARE
      WRITE (*, 100) AREA(SQUARE, 0.0D0, 1.0D0, 200)
  100 FORMAT (' AREA =', F10.6)
      END
C
      DOUBLE PRECISION FUNCTION AREA(F, A, B, N)
      DOUBLE PRECISION F, A, B, H, S
      AREA = 0.0D0
      IF (N .LT. 1) RETURN
      H = (B - A) / N
      S = 0.5D0 * (F(A)
     &           + F(B))
      DO 10 I = 1, N - 1
         S = S + F(A + I * H)
   10 CONTINUE
      AREA = S * H
      END
C
      DOUBLE PRECISION FUNCTION SQUARE(X)
      DOUBLE PRECISION X
      SQUARE = X * X
      END
