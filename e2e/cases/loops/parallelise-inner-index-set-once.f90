program main
  implicit none
  integer :: a(4), i, j, k, n
  n = 4
  a = 0
  k = 70
  do i = 1, n
    do j = i, 1
      do k = 1, 3
        a(k) = k
      end do
    end do
  end do
  print *, a, k
end program main
