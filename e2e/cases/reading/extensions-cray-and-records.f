      PROGRAM P
      STRUCTURE /PAIR/
        UNION
          MAP
            INTEGER*2 LO, HI
          END MAP
          MAP
            INTEGER*4 BOTH
          END MAP
        END UNION
      END STRUCTURE
      RECORD /PAIR/ A
      REAL*8 X$1(2), VIEW(2)
      POINTER (IP, VIEW)
      INTEGER N /2/
      A.BOTH = 0
      A.LO = N
      IF (A.LO.EQ.N.AND.A.HI.LT.1) A.HI = 1
      IP = LOC(X$1)
      VIEW(N) = A.BOTH
      TYPE *, X$1(N)
      END
