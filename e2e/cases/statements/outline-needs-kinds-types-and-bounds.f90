module settings
  implicit none
  integer, parameter :: wide = kind(1.0d0)
  type :: knobs
    real(wide) :: gain = 2.0_wide, levels(0:2) = 1.0_wide
  end type knobs
end module settings

module worker
  implicit none
contains
  subroutine work(n, field, label, extra)
    use settings, only: dp => wide, knobs
    integer :: n
    real(dp), intent(inout) :: field(0:n)
    character(len=*), intent(in) :: label
    real(dp), intent(in), optional :: extra
    real(dp), parameter :: half = 0.5_dp
    real(dp), allocatable :: spare(:)
    type :: pair
      integer :: a, b
    end type pair
    type(pair) :: both
    type(knobs) :: dials
    integer :: i
    n = n - 1
    !$loki outline
    allocate (spare(-1:n))
    spare = half
    do i = 0, ubound(field, 1)
      field(i) = field(i) * dials%gain
    end do
    if (present(extra)) field(0) = extra
    !$loki end outline
    !$loki outline name(with_own_type) in(label)
    both = pair(len(label), lbound(spare, 1))
    !$loki end outline
    associate (gain => dials%gain, tail => field(1:))
      !$loki outline name(aliased)
      gain = gain + tail(1)
      tail(2) = 0
      !$loki end outline
    end associate
    print *, field, both, dials%gain
  end subroutine work
end module worker

program needs
  use settings, only: wide
  use worker
  implicit none
  real(wide) :: x(4) = 1
  integer :: n = 3
  call work(n, x, 'abc')
end program needs
