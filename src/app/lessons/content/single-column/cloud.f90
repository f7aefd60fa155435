! Rain forms in each level and falls through those below.
module cloud
  implicit none
  integer, parameter :: wp = kind(1.0d0)
contains

  subroutine rain_out(first, last, ncol, nlev, q, rain)
    integer, intent(in) :: first, last, ncol, nlev
    real(wp), intent(inout) :: q(ncol, nlev)
    real(wp), intent(out) :: rain(ncol)
    real(wp) :: excess(ncol, nlev), falling(ncol)
    integer :: i, k

    do k = 1, nlev
      do i = first, last
        excess(i, k) = max(q(i, k) - 2 * k, 0.0_wp)
      end do
    end do
    falling(first:last) = 0
    do k = 1, nlev
      do i = first, last
        q(i, k) = q(i, k) - excess(i, k) + falling(i) / 8
        falling(i) = falling(i) * 7 / 8 + excess(i, k)
      end do
    end do
    do i = first, last
      rain(i) = falling(i)
    end do
  end subroutine rain_out
end module cloud
