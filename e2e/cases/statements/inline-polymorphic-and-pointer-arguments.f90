program polymorphic_and_pointer
  implicit none
  type :: link
    integer :: load = 0
    type(link), pointer :: next => null()
  end type link
  type(link), target :: first, second
  type(link), pointer :: cursor
  class(*), allocatable :: anything
  integer :: plain(3) = [1, 2, 3]
  first%next => second
  cursor => first
  call advance(cursor%load)
  print *, first%load, second%load
  allocate (anything, source=2.5)
  call describe(anything)
  call describe(7)
  call double(plain)
  print *, plain
contains
  subroutine advance(load)
    integer, target :: load
    cursor => cursor%next
    load = 11
  end subroutine advance
  subroutine describe(thing)
    class(*), intent(in) :: thing
    select type (thing)
    type is (integer)
      print *, 'integer', thing
    type is (real)
      print *, 'real', thing
    end select
  end subroutine describe
  subroutine double(values)
    integer, target :: values(0:)
    integer, pointer :: view(:)
    view => values
    view(0) = 2 * view(2)
  end subroutine double
end program polymorphic_and_pointer
