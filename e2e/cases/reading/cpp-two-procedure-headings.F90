module m
  implicit none
contains
#ifdef SCALED
  subroutine show(a, n)
    integer, intent(in) :: n
#else
  subroutine show(a)
    integer, parameter :: n = 1
#endif
    real, intent(in) :: a
    print *, a * n
#ifdef SCALED
  end subroutine show
#else
  end subroutine
#endif
end module m
program p
  use m
#ifdef SCALED
  call show(n=2, &
#else
  call show( &
#endif
    a=1.5)
end program p
