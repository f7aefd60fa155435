#define total 5
#define SHOW(v) print *, "v", v
PROGRAM Main
  IMPLICIT NONE
  INTEGER :: Total, Values(NLEV), Shown
  Values = 2
  Total = SUM(Values) + total
  Shown = Total
  SHOW(Shown)
END PROGRAM Main
