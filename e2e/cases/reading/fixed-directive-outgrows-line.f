      PROGRAM P
      INTEGER A(4), N, I
      N = 4
C$    N = MIN(N, N + 1, N + 2, N + 3,
C$   +        N - 1)
      A = 0
C$OMP PARALLEL DO DEFAULT(NONE) SHARED(A) FIRSTPRIVATE(N) NUM_THREADS(N)
*$OMP+PRIVATE(I)
      DO 10 I = 1, N
   10 A(I) = I*N
      PRINT *, A
      END
