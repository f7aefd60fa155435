program main
  implicit none
  integer, target :: count
  integer, pointer :: p, q
  integer :: i
  count = 0
  p => count
  q => count
  do i = 1, 4
    p = q + 1
  end do
  print *, count
end program main
