program main
  use plate
  implicit none
  integer, parameter :: m = 6, n = 9
  real(wp) :: t(m, n), air(m, n), heat(m)
  integer :: j, minute

  do j = 1, n
    t(:, j) = [400, 420, 470, 450, 410, 380] + 3 * j
    air(:, j) = 290 + j
  end do
  do minute = 1, 5
    call cool(m, n, t, air)
  end do
  call add_rows(m, n, t, heat)
  print '(6f9.2)', t, heat
end program main
