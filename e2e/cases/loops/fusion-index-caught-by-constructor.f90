program main
  implicit none
  integer :: a(4), b(4), i, j
  do i = 1, 4
    a(i) = i
  end do
  do j = 1, 4
    b(j) = a(j) + sum([(i * j, i = 1, 3)])
  end do
  print *, a, b
end program main
