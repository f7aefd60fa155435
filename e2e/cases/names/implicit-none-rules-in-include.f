      SUBROUTINE SHOW
      INCLUDE 'implicit-none-rules-in-include.h'
      INCLUDE 'implicit-none-rules-in-include.inc'
      PRINT *, TOTAL, MAXN
      END
      PROGRAM MAIN
      INCLUDE 'implicit-none-rules-in-include.h'
      INCLUDE 'implicit-none-rules-in-include.inc'
      TOTAL = 1D0 / 3
      CALL SHOW
      END
