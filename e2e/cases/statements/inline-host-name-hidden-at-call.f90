program hidden_at_call
  implicit none
  integer :: n, i, list(3)
  n = 1
  i = 2
  list = [4, 5, 6]
  block
    integer :: n
    n = 50
    call add(n)
  end block
  associate (n => list(1))
    call add(n)
  end associate
  print *, twice(3), n
  call spread_out(list(i))
contains
  subroutine add(step)
    integer, intent(in) :: step
    n = n + step
  end subroutine add
  integer function twice(k)
    integer, intent(in) :: k
    integer :: n
    n = 2 * k
    call quiet(n)
    twice = n
  end function twice
  subroutine quiet(m)
    integer, intent(inout) :: m
    m = m + n
  end subroutine quiet
  subroutine spread_out(x)
    integer, intent(in) :: x
    print *, [(x * i, i = 1, 3)]
  end subroutine spread_out
end program hidden_at_call
