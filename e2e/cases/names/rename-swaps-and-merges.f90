program main
  implicit none
  integer :: a = 1, b = 2, c = 3, d = 4
  print *, a, b, c, d
end program main
