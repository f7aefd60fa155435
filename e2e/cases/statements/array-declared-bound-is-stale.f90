program stale_bound
  implicit none
  integer :: n = 4, values(4) = 0
  call fill(n, values)
  print *, n, values
contains
  subroutine fill(count, v)
    integer :: count, v(count)
    count = 2
    v = 7
  end subroutine fill
end program stale_bound
