program called_once
  implicit none
  integer :: calls = 0, v(4) = [1, 2, 3, 4]
  v = v + next() + next()
  v = plus_first(v)
  print *, calls, v
contains
  integer function next()
    calls = calls + 1
    next = calls
  end function next
  elemental integer function plus_first(x)
    integer, intent(in) :: x
    plus_first = x + v(1)
  end function plus_first
end program called_once
