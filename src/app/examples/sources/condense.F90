module condensation
  use support, only: wp, timer_start, timer_stop
  implicit none

  type :: air_state
    real(wp), allocatable :: t(:, :)  ! temperature, K
    real(wp), allocatable :: q(:, :)  ! vapour, kg/kg
  end type air_state

  real(wp), parameter :: heating = 2490.0_wp

contains

  ! Turns vapour above saturation into rain.
  subroutine condense(air, rain)
    type(air_state), intent(inout) :: air
    real(wp), intent(out) :: rain(:)
    real(wp) :: zdq
    integer :: jl, jk

    call timer_start('condense')
    rain = 0.0_wp
    associate (t => air%t, q => air%q)
    do jk = 1, size(t, 2)
      do jl = 1, size(t, 1)
        zdq = q(jl, jk) - saturation(t(jl, jk))
        if (zdq > 0.0_wp) then
          q(jl, jk) = q(jl, jk) - zdq
          t(jl, jk) = t(jl, jk) + heating * zdq
          rain(jl) = rain(jl) + zdq
        end if
      end do
    end do
    end associate
    call timer_stop('condense')
  end subroutine condense

  pure real(wp) function saturation(t)
    real(wp), intent(in) :: t
    saturation = 3.8e-3_wp * exp(0.067_wp * (t - 273.15_wp))
  end function saturation

end module condensation
