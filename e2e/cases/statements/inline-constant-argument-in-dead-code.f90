program constant_in_dead_code
  implicit none
  integer, parameter :: none = 0
  logical :: wanted
  integer :: i
  wanted = .false.
  call share(none, 0, -1.0)
  do i = 1, 2
    call share(i, 6, 4.0)
  end do
contains
  subroutine share(parts, stride, area)
    integer :: parts, stride, k
    real :: area
    if (wanted) parts = 1
    if (stride /= 0) print *, 12 / stride
    if (parts > 0) print *, 12 / parts, sqrt(area)
    if (wanted) print *, (k, k = 1, 5, stride)
  end subroutine share
end program constant_in_dead_code
