program main
  implicit none
  character(3) :: word
  integer(8) :: k
  integer :: i
  word = 'abc'
  do k = 0, 3
    if (k > 0) print *, 60 / k, word(k:k), sqrt(real(k - 1))
    print *, kind(k), k
  end do
  do i = 1, 2
    print *, [real(i), 2.5]
  end do
end program main
