program main
  implicit none
  integer :: depth
  depth = 1
  call inner()
  print *, depth
contains
  subroutine inner()
#ifdef OWN
    integer :: depth
#endif
    depth = 5
  end subroutine inner
end program main
