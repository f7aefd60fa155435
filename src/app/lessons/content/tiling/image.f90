! Grey-scale images, such as a satellite sends.
module image
  implicit none
  integer, parameter :: wp = kind(1.0d0)
contains

  ! Mirrors an image in its diagonal.
  subroutine flip(m, n, a, b)
    integer, intent(in) :: m, n
    real(wp), intent(in) :: a(m, n)
    real(wp), intent(out) :: b(n, m)
    integer :: i, j

    do j = 1, n
      do i = 1, m
        b(j, i) = a(i, j)
      end do
    end do
  end subroutine flip
end module image
