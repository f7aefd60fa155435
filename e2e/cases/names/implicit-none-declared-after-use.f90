subroutine show(a, n)
  parameter (m = 2)
  real :: a(n)
  integer, parameter :: counts(m) = [(j, j = 1, m)]
  integer, intent(in) :: n
  integer :: m, other, j
  other = 1
  print *, a, counts, other
end subroutine show

program main
  implicit none
  call show([1.0, 2.0], 2)
end program main
