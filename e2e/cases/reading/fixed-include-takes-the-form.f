      PROGRAM P
      INCLUDE 'fixed-include-takes-the-form.inc'
      N = 3
      CALL SHOW
      END
      SUBROUTINE SHOW
      INCLUDE 'fixed-include-takes-the-form.inc'
      PRINT *, N
      END
