subroutine show(a, n)
  real :: a(n)
  integer, intent(in) :: n
  print *, a
end subroutine show

program main
  call show([1.0, 2.0], 2)
end program main
