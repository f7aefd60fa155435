module safe
  implicit none
  real, parameter :: root = sqrt(4.0)
contains
  real function safe_sqrt(x)
    real, intent(in) :: x
    safe_sqrt = sqrt(abs(x))
  end function safe_sqrt
  subroutine show()
    print *, sqrt(9.0), root
  end subroutine show
end module safe

program main
  use safe, only: show
  implicit none
  call show()
  print *, sqrt(16.0)
end program main
