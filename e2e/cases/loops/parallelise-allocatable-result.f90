module tables
  implicit none
  type :: table
    integer, allocatable :: cells(:)
  end type table
contains
  function squares(n) result(made)
    integer, intent(in) :: n
    type(table), allocatable :: made
    integer :: i
    allocate (made)
    allocate (made%cells(n))
    do i = 1, n
      made%cells(i) = i * i
    end do
  end function squares
end module tables

program main
  use tables
  implicit none
  type(table), allocatable :: kept
  kept = squares(6)
  print *, kept%cells
end program main
