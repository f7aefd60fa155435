program main
  use relaxation, only: wp, set_hours
  use wind, only: nudge
  implicit none
  real(wp) :: u(5) = [12, 9, 4, -2, -7]
  real(wp) :: observed(5) = [10, 10, 6, 1, -9]

  call nudge(5, u, observed, 900.0_wp)
  call set_hours(6)
  call nudge(5, u, observed, 1800.0_wp)
  print '(5f9.4)', u
end program main
