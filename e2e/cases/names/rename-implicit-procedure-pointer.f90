program main
  procedure(), pointer :: next
  next => successor
  print *, next(4)
contains
  integer function successor(n)
    successor = n + 1
  end function successor
end program main
