      PROGRAM P
      ASSIGN 20 TO N
      ASSIGN30TOK
      GO TO N, (10, 20)
   10 PRINT *, 'SKIPPED'
   20 A = 2.5
      PRINT K, A
   30 FORMAT (F5.1)
      END
