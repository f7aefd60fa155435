program main
  use lake
  implicit none
  integer, parameter :: n = 7
  real(wp) :: speed(n), algae(n), flux(n)
  real(wp) :: gain(n - 1), light(0:n)

  speed = 0.1_wp * [5, 5, 4, 4, 3, 2, 1]
  algae = [9, 14, 17, 12, 6, 3, 1]
  light(0) = 800
  call sink(n, speed, algae, flux, gain)
  call shade(n, algae, light)
  print '(8f9.3)', flux
  print '(8f9.3)', gain
  print '(8f9.3)', light
end program main
