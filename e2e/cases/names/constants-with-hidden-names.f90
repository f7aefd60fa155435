module circle
  implicit none
  private
  integer, parameter :: qp = selected_real_kind(30), small = selected_int_kind(2)
  real(qp), parameter :: quarter = atan(1.0_qp)
  real(qp), parameter, public :: pi = 4 * quarter, tenth = 0.1_qp
  integer(small), parameter, public :: few = 100
  logical(1), parameter, public :: yes = .true.
  complex(8), parameter, public :: z = (0.1, 2)
  enum, bind(c)
    enumerator :: red = 3, green
  end enum
  public :: green
end module circle

subroutine hides()
  use circle
  implicit none
  real :: atan(2) = 0
  print *, pi, atan(1)
end subroutine hides

program main
  use circle
  implicit none
  print *, 1 / pi, tenth, few, kind(few), huge(few), storage_size(yes), z, green
  call hides()
end program main
