! Statistics of the wind at n weather stations.
module gusts
  implicit none
  integer, parameter :: wp = kind(1.0d0)
contains

  subroutine survey(n, u, v, chill, peak, gales)
    integer, intent(in) :: n
    real(wp), intent(in) :: u(n), v(n)
    real(wp), intent(out) :: chill(n), peak
    integer, intent(out) :: gales
    real(wp) :: speed
    integer :: i

    peak = 0
    gales = 0
    !$omp parallel do
    do i = 1, n
      speed = sqrt(u(i)**2 + v(i)**2)
      chill(i) = 2 * sqrt(speed)
      peak = max(peak, speed)
      if (speed > 17) gales = gales + 1
    end do
  end subroutine survey
end module gusts
