program main
  use image
  implicit none
  integer, parameter :: m = 72, n = 56
  real(wp) :: a(m, n), b(n, m), ramp(m)
  integer :: i, j

  ramp = [(i, i = 1, m)]
  do j = 1, n
    a(:, j) = sin(0.1_wp * j * ramp)
  end do
  call flip(m, n, a, b)
  print '(4f12.5)', (sum(ramp * b(j, :)), j = 1, n)
end program main
