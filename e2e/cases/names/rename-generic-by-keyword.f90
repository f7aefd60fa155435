module pairs
  implicit none
  interface show
    module procedure whole_first, real_first
  end interface show
contains
  subroutine whole_first(n, x)
    integer, intent(in) :: n
    real, intent(in) :: x
    print *, 'whole first', n, x
  end subroutine whole_first
  subroutine real_first(y, m)
    real, intent(in) :: y
    integer, intent(in) :: m
    print *, 'real first', y, m
  end subroutine real_first
end module pairs

program main
  use pairs
  implicit none
  call show(m=1, y=2.0)
end program main
