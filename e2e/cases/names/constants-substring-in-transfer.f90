program main
  implicit none
  character(len=*), parameter :: tag = 'wxyz'
  integer :: at = 2
  print *, transfer(tag(at:at), 0_1), transfer(tag(:), 0), tag
end program main
