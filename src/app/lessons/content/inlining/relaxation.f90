module relaxation
  implicit none
  private
  public :: wp, set_hours, relax

  integer, parameter :: wp = kind(1.0d0)
  real(wp) :: tau = 3600  ! seconds
contains

  subroutine set_hours(hours)
    integer, intent(in) :: hours

    tau = 3600 * hours
  end subroutine set_hours

  ! Moves x towards a goal for dt seconds.
  subroutine relax(x, goal, dt)
    real(wp), intent(inout) :: x
    real(wp), intent(in) :: goal, dt
    real(wp) :: kept

    kept = exp(-dt / tau)
    x = goal + kept * (x - goal)
  end subroutine relax
end module relaxation
