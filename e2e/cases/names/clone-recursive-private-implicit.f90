module series
  private
  public :: total
contains
  recursive function total(n) result(sum)
    sum = 0.5
    if (n > 0) sum = n + rest()
  contains
    recursive function rest()
      rest = total(n - 1)
    end function rest
  end function total
end module series

function total(n)
  total = n / 4.0
end function total

subroutine from_module()
  use series
  print *, total(3)
end subroutine from_module

program main
  call from_module()
  print *, total(3)
end program main
