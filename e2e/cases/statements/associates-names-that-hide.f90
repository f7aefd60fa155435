program hiding
  implicit none
  class(*), allocatable :: thing
  integer :: i = 3, x = 1, a(2) = 0
  allocate (thing, source=5)
  outer: associate (total => x, list => a, first => i, held => thing)
    block
      integer :: x
      x = 40
      total = total + x
    end block
    select type (a => held)
    type is (integer)
      list(1) = a
    end select
    select type (held)
    type is (integer)
      list(2) = held + 1
    end select
    print *, [(first + i, i = 1, 2)]
    if (total > 0) exit outer
    print *, 'not reached'
  end associate outer
  print *, x, a
end program hiding
