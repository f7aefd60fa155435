module tools
end module tools

program main
  use tools
  implicit none
  integer :: a(2) = [1, 2], b, c, d, e
  sweep: do b = 1, 2
    c = b; d = c; e = d
  end do sweep
  print *, sum(a), c, d, e
end program main
