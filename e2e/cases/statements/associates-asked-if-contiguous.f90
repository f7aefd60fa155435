program contiguity
  implicit none
  type :: cell
    integer :: value = 0
  end type cell
  type(cell) :: cells(4)
  associate (values => cells%value)
    print *, is_contiguous(values)
  end associate
end program contiguity
