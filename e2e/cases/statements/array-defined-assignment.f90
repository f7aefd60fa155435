module tallies
  implicit none
  type :: tally
    integer :: count = 0
  end type tally
  interface assignment(=)
    module procedure from_integer, copy_and_bump
  end interface
contains
  elemental subroutine from_integer(to, from)
    type(tally), intent(out) :: to
    integer, intent(in) :: from
    to%count = 10 * from
  end subroutine from_integer
  subroutine copy_and_bump(to, from)
    type(tally), intent(out) :: to
    type(tally), intent(in) :: from
    to%count = from%count + 1
  end subroutine copy_and_bump
end module tallies

program defined_assignment
  use tallies
  implicit none
  type(tally) :: first(3), second(3)
  integer :: numbers(3) = [1, 2, 3]
  first = numbers
  second = first
  print *, first, second
end program defined_assignment
