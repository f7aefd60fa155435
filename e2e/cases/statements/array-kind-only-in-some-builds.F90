program some_builds
  implicit none
#ifdef WIDE
  integer, parameter :: wide = kind(1d0)
  real(wide) :: levels(3) = [1, 2, 4]
#endif
  integer :: counts(3) = [1, 2, 3]
#ifdef WIDE
  levels = levels(3:1:-1) / levels(1)
  print *, levels
#endif
  counts = counts(3:1:-1)
  print *, counts
end program some_builds
