module table
  integer :: squares(3) = [(k * k, k = 1, 3)]
end module table

program main
  use table
  do k = 1, 3
    print *, squares(k)
  end do
end program main
