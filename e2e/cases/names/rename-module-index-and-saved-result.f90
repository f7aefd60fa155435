module table
  integer :: squares(3) = [(k * k, k = 1, 3)]
end module table

integer function ticket()
  save
  data last /0/
  last = last + 1
  ticket = last
end function ticket

program main
  use table
  integer, external :: ticket
  do k = 1, 3
    print *, squares(k), ticket()
  end do
end program main
