program folded
  implicit none
  double precision, parameter :: nodes(4) = [2.4d0, 3.3d0, 5.1d0, 8.6d0]
  double precision :: table(4), weights(4) = 1
  table = weights * bessel_j0(nodes)
  print *, table
  table = bessel_y1(nodes)
  print *, table
end program folded
