program main
  implicit none
  integer :: n
  do n = -1, 2
    call scale(n)
  end do
contains
  subroutine scale(n)
    integer, intent(in) :: n
    integer :: a(3, 2), i, j, t
    a = 0
    j = 70
    t = 71
    do i = n, 1, -1
      t = 10 * i
      do j = 1, 3
        a(j, i) = t + j
      end do
    end do
    print *, a, i, j, t
  end subroutine scale
end program main
