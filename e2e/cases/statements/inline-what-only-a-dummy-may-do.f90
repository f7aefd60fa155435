program only_a_dummy
  implicit none
  character(len=6), allocatable :: title
  integer :: grid(2, 2) = 0
  call make_title(title)
  call measure(grid)
  print *, title, len(title)
contains
  subroutine make_title(text)
    character(len=*), allocatable :: text
    allocate (character(len=*) :: text)
    text = 'ab'
  end subroutine make_title
  subroutine measure(anything)
    class(*), intent(in) :: anything(:, :)
    print *, storage_size(anything(1, 1))
  end subroutine measure
end program only_a_dummy
