      INTEGERN
COMMENT
      COMMON /B/
     + N
