program main
  use rod
  implicit none
  integer, parameter :: n = 8
  real(wp) :: t(n) = [20, 25, 90, 300, 120, 60, 45, 40]
  real(wp) :: readings(4) = 0
  integer :: second

  do second = 1, 5
    call conduct(n, t)
    call record(4, readings, t(4))
  end do
  print '(8f9.3)', t, readings
end program main
