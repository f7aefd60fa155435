! A metal plate that loses heat to the air around it.
module plate
  implicit none
  integer, parameter :: wp = kind(1.0d0)
contains

  subroutine cool(m, n, t, air)
    integer, intent(in) :: m, n
    real(wp), intent(inout) :: t(m, n)
    real(wp), intent(in) :: air(m, n)
    integer :: i, j

    do i = 1, m
      do j = 1, n
        t(i, j) = 0.9_wp * t(i, j) + 0.1_wp * air(i, j)
      end do
    end do
  end subroutine cool

  subroutine add_rows(m, n, t, heat)
    integer, intent(in) :: m, n
    real(wp), intent(in) :: t(m, n)
    real(wp), intent(out) :: heat(m)
    integer :: i, j

    do i = 1, m
      heat(i) = 0
      do j = 1, n
        heat(i) = heat(i) + t(i, j)
      end do
    end do
  end subroutine add_rows
end module plate
