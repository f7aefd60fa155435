program selections
  implicit none
  type :: point
    integer :: x = 1
    character(5) :: tag = 'hello'
  end type point
  integer, target :: a(0:9), b(3) = 7
  integer, pointer :: p(:)
  integer, allocatable :: grid(:, :)
  character(:), allocatable :: name
  type(point) :: points(0:2)
  integer :: i
  a = [(i * i, i = 0, 9)]
  i = 2
  associate (back => a(8:1:-2), front => a(:5), xs => points%x, cut => points(1:2)%tag(2:4))
    xs(2) = 9
    print *, back(i), back(3:1:-1), back(2:), front(i), front([1, 3]), points%x, cut(1)(2:), cut(2)
  end associate
  p => a
  name = 'abcdef'
  allocate (grid(-1:1, 2), source=3)
  associate (old => p, text => name, column => grid(:, 2))
    p => b
    old(1) = -1
    text = 'z'
    column(1) = 8
  end associate
  print *, a, b, len(name), grid
end program selections
