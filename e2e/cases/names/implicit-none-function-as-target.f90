function negated(k)
  negated = -k
end function negated

program main
  external :: next, negated
  pointer :: next
  next => negated
  print *, next(3)
end program main
