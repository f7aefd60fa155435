#define SQUARE(x) x*x
#ifndef LEVELS
#define LEVELS 3
#endif
program main
  implicit none
#ifdef BIG
  integer, parameter :: n = 100, same = 7
#else
  integer, parameter :: n = 10, same = 7
#endif
  integer, parameter :: levels = LEVELS, minus = -2
  integer :: i, total
  total = 0
  !$omp parallel do reduction(+:total) num_threads(same)
  do i = 1, n
    total = total + same
  end do
  print *, total, levels, 8 / SQUARE(minus)
end program main
