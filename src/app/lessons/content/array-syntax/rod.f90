! Heat in a rod whose two ends keep their temperature.
module rod
  implicit none
  integer, parameter :: wp = kind(1.0d0)
contains

  subroutine conduct(n, t)
    integer, intent(in) :: n
    real(wp), intent(inout) :: t(n)

    t(2:n-1) = (t(1:n-2) + 2 * t(2:n-1) + t(3:n)) / 4
  end subroutine conduct

  ! Keeps the latest n readings, the newest first.
  subroutine record(n, readings, newest)
    integer, intent(in) :: n
    real(wp), intent(inout) :: readings(n)
    real(wp), intent(in) :: newest

    readings(2:n) = readings(1:n-1)
    readings(1) = newest
  end subroutine record
end module rod
