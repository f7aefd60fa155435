module tools
  implicit none
  integer, parameter, private :: top = 5
  integer :: counter = 0
  type :: box
    real :: side = 1.0
  contains
    procedure :: grow
  end type box
contains
  integer function next()
    counter = counter + 1
    next = counter
  end function next
  elemental integer function clip(k)
    integer, intent(in) :: k
    clip = k
    if (k > top) clip = top
  end function clip
  elemental real function square(k)
    integer, intent(in) :: k
    square = k * k
  end function square
  function ramp(n) result(steps)
    integer, intent(in) :: n
    integer :: steps(0:n), i
    steps = [(i, i = 0, n)]
  end function ramp
  function tag(word)
    character(len=*), intent(in) :: word
    character(len=len(word) + 2) :: tag
    tag = '<' // word // '>'
  end function tag
  subroutine grow(self, by)
    class(box), intent(inout) :: self
    real, intent(in) :: by
    self%side = self%side + by
  end subroutine grow
end module tools

program every_position
  use tools, only: next, clip, square, ramp, tag, box
  implicit none
  integer :: counter, k, list(3) = [2, 9, 4]
  integer, allocatable :: made(:)
  type(box) :: crate
  do counter = 1, 3
    if (counter == 1) then
      print *, 'first'
    else if (next() == 1) then
      print *, 'second'
    else
      print *, 'third'
    end if
    if (counter == 2) k = next()
  end do
  print *, 10 * next() + next(), k, square(next()) / 2
  list = clip(list(3:1:-1)) + 1
  made = ramp(clip(k))
  call crate%grow(square(2))
  print *, list, square(list) / 2, lbound(made), made, tag(tag('a')), crate
end program every_position
