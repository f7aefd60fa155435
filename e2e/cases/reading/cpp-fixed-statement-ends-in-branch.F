      PROGRAM P
      N = 1
      A = N
#ifdef MORE
     &  + 2*N
#endif
      PRINT *, A
      END
