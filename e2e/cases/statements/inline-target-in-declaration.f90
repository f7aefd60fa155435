program target_in_declaration
  implicit none
  type :: shape
    integer :: corners = 3
  end type shape
  class(shape), allocatable :: before, figure, after
  integer :: counts(2) = [1, 2]
  allocate (figure)
  call add_corner(figure)
  call first_of_any(counts)
  print *, figure%corners, counts
contains
  subroutine add_corner(it)
    class(shape), target :: it
    class(shape), pointer :: view
    view => it
    view%corners = view%corners + 1
  end subroutine add_corner
  subroutine first_of_any(list)
    class(*), target :: list(:)
    integer, pointer :: view(:)
    select type (list)
    type is (integer)
      view => list
      view(1) = 10
    end select
  end subroutine first_of_any
end program target_in_declaration
