program main
  implicit none
  integer, parameter :: n = 2
  integer :: total, held
  common /store/ held
  total = 0
  call add()
  print *, total
contains
  subroutine add()
    integer :: i
    sweep: do i = 1, n
      total = total + i
    end do sweep
  end subroutine add
end program main
