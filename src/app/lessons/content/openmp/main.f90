program main
  use gusts
  implicit none
  integer, parameter :: n = 200
  real(wp) :: u(n), v(n), chill(n), peak
  integer :: gales, i

  u = [(19 * sin(0.37_wp * i), i = 1, n)]
  v = [(11 * cos(0.11_wp * i), i = 1, n)]
  call survey(n, u, v, chill, peak, gales)
  print '(a, f8.3)', 'Strongest wind:', peak
  print '(a, f8.3)', 'Mean chill:', sum(chill) / n
  print '(a, i4)', 'Gales:', gales
end program main
