subroutine leave(n)
  implicit none
  integer, intent(in) :: n
  if (n == 1) return
  if (n == 2) go to 10
  if (n == 3) go to 99
  if (n == 4) go to 20
10 return
20 continue
99 end subroutine leave

program ways_out
  implicit none
  integer :: i
  do i = 1, 4
    call leave(i)
  end do
end program ways_out
