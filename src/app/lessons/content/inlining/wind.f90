! Pulls a model's wind towards the observed wind.
module wind
  use relaxation, only: wp, relax
  implicit none
contains

  subroutine nudge(n, u, observed, dt)
    integer, intent(in) :: n
    real(wp), intent(inout) :: u(n)
    real(wp), intent(in) :: observed(n), dt
    integer :: i

    do i = 1, n
      call relax(u(i), observed(i), dt)
    end do
  end subroutine nudge
end module wind
