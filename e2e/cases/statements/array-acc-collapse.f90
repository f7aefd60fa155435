program offloaded
  implicit none
  integer :: grid(3, 2), row(4) = [1, 2, 3, 4]
  grid = 5
  !$acc kernels
  grid = grid * 2
  row(2:) = row(:3)
  !$acc end kernels
  print *, grid, row
end program offloaded
