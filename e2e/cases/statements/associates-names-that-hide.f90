program hiding
  implicit none
  type :: box
    integer :: size = 5
  end type box
  class(box), allocatable :: thing
  integer :: i = 3, x = 1, a(2) = 0
  allocate (thing)
  outer: associate (total => x, list => a, first => i, held => thing)
    block
      integer :: x
      x = 40
      total = total + x
    end block
    select type (a => thing)
    type is (box)
      list(1) = a%size
    end select
    select type (held)
    type is (box)
      list(2) = held%size + 1
    end select
    print *, [(first + i, i = 1, 2)]
    if (total > 0) exit outer
    print *, 'not reached'
  end associate outer
  print *, x, a
end program hiding
