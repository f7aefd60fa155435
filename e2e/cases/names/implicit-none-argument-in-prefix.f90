module padding
contains
  pure integer function doubled(n)
    integer, intent(in) :: n
    doubled = 2 * n
  end function doubled
  character(len=doubled(n)) function stars(n)
    stars = repeat('*', 2 * n)
  end function stars
end module padding

program main
  use padding
  implicit none
  print *, stars(2)
end program main
