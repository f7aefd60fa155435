program main
  implicit none
  character(:), allocatable :: word
  integer :: i
  allocate (character(6) :: word)
  do i = 1, 6
    word(i:i) = achar(96 + i)
  end do
  print *, word
end program main
