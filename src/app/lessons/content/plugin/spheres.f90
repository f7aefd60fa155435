! Hailstones in a gusty wind.
module spheres
  implicit none
  integer, parameter :: wp = kind(1.0d0)
  integer :: seed = 4711
contains

  subroutine weigh(n, r, area, mass, gust)
    integer, intent(in) :: n
    real(wp), intent(in) :: r(n)
    real(wp), intent(out) :: area(n), mass(n), gust(n)
    integer :: i

    do i = 1, n
      area(i) = 3.14159_wp * r(i)**2
      mass(i) = 3.84_wp * r(i)**3
      gust(i) = draw()**2 / r(i)**0.5_wp
    end do
  end subroutine weigh

  ! Another number between 0 and 1 at each call.
  real(wp) function draw()
    seed = mod(75 * seed + 74, 65537)
    draw = seed / 65537.0_wp
  end function draw
end module spheres
