program arguments_with_effects
  implicit none
  integer :: ticks = 0, list(4) = [1, 2, 3, 4], k
  call thrice(tick(), list(tick()), tick())
  call add(list, tick())
  call add(list, list(4:1:-1) + list(1))
  call count_to(list(2))
  k = 1
  if (tick() > 0) call nothing(k)
  print *, ticks, list
contains
  integer function tick()
    ticks = ticks + 1
    tick = ticks
  end function tick
  subroutine thrice(a, b, unused)
    integer :: a, b, unused
    b = a + a + a + b
  end subroutine thrice
  elemental subroutine add(x, y)
    integer, intent(inout) :: x
    integer, intent(in) :: y
    x = x + y
  end subroutine add
  subroutine count_to(counter)
    integer, intent(out) :: counter
    do counter = 1, 3
    end do
  end subroutine count_to
  subroutine nothing(x)
    integer :: x
  end subroutine nothing
end program arguments_with_effects
