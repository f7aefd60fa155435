program main
  use river
  implicit none
  integer, parameter :: n = 6
  real(wp) :: rain(n), water(n), salt(n)
  real(wp) :: bed(n), fall(n), edge(n + 1)

  rain = [4, 7, 3, 0, 2, 1]
  salt = [0, 1, 3, 9, 20, 35]
  bed = [90, 61, 40, 22, 11, 3]
  fall = [31, 25, 20, 14, 9, 5]
  water = rain
  call gather(n, rain, water)
  call mix(n, salt)
  call survey(n, bed, fall, edge)
  print '(6f8.3)', water, salt
  print '(7f8.3)', edge
end program main
