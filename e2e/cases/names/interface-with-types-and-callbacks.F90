module kinds
  implicit none
  integer, parameter :: wp = kind(1.0d0)
end module kinds

module logging
  implicit none
  integer :: verbosity = 0
end module logging

subroutine visit(p, action, label_with_a_long_name, another_label_with_a_long_name)
  use kinds
  use logging
  implicit none
  type :: point
    sequence
    real(wp) :: x  ! metres
  end type point
  abstract interface
    subroutine callback(q)
      import :: point
      type(point), intent(in) :: q
    end subroutine callback
    subroutine needless()
    end subroutine needless
  end interface
  type(point), intent(in) :: p
  procedure(callback), optional :: action
  character(len=*), intent(in) :: label_with_a_long_name
  character(len=len(label_with_a_long_name) + len('a string that is long enough to be cut at the end of a line')), &
    optional :: another_label_with_a_long_name
  integer, save :: calls = 0
  print *, label_with_a_long_name, p, verbosity, calls
end subroutine visit

program main
  implicit none
  type :: point
    sequence
    real(kind(1.0d0)) :: x
  end type point
#ifdef HAVE_INTFB
  include 'visit.intfb.h'
#else
  interface
    subroutine visit(p, action, label_with_a_long_name, other)
      import :: point
      type(point), intent(in) :: p
      optional :: action, other
      external :: action
      character(len=*), intent(in) :: label_with_a_long_name, other
    end subroutine visit
  end interface
#endif
  call visit(point(2), label_with_a_long_name='here')
end program main
