program wide_index
  implicit none
  integer(8) :: first = 3000000000_8
  integer :: i
  integer, allocatable :: cells(:)
  allocate (cells(first:first + 2))
  do i = 0, 2
    cells(first + i) = i
  end do
  cells(first:first + 1) = cells(first:first + 1) + 5
  cells(:) = 2 * cells(:)
  print *, cells
end program wide_index
