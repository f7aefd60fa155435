module state
  implicit none
  integer :: steps = 4, level = 2
end module state

subroutine other()
  use state
  implicit none
  integer :: count = 9
  print *, count
end subroutine other

program main
  use state, only: n => level, steps
  implicit none
  call other()
  print *, n, steps
end program main
