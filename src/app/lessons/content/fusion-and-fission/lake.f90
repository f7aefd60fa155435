! Algae in the n layers of a lake, top to bottom.
module lake
  implicit none
  integer, parameter :: wp = kind(1.0d0)
contains

  ! What a layer gains is the difference of two fluxes.
  subroutine sink(n, speed, algae, flux, gain)
    integer, intent(in) :: n
    real(wp), intent(in) :: speed(n), algae(n)
    real(wp), intent(out) :: flux(n), gain(n - 1)
    integer :: i

    do i = 1, n
      flux(i) = speed(i) * algae(i)
    end do
    do i = 1, n - 1
      gain(i) = flux(i) - flux(i + 1)
    end do
  end subroutine sink

  ! Each layer lets some of the sunlight through.
  subroutine shade(n, algae, light)
    integer, intent(in) :: n
    real(wp), intent(in) :: algae(n)
    real(wp), intent(inout) :: light(0:n)
    real(wp) :: clear
    integer :: i

    do i = 1, n
      clear = exp(-0.04_wp * algae(i))
      light(i) = light(i - 1) * clear
    end do
  end subroutine shade
end module lake
