program main
  use spheres
  implicit none
  real(wp) :: r(4) = [0.25, 0.5, 1.25, 2.5]
  real(wp) :: area(4), mass(4), gust(4)

  call weigh(4, r, area, mass, gust)
  print '(4f10.5)', area, mass, gust
end program main
