module reporting
  implicit none
contains
  subroutine show(a, b, c)
    integer, intent(in), optional :: a, b, c
    print *, present(a), present(b), present(c)
  end subroutine show
  subroutine relay(maybe)
    integer, intent(in), optional :: maybe
    integer, allocatable :: unset
    call outer(y=maybe)
    call outer(unset, 4)
    call outer()
  contains
    subroutine outer(x, y)
      integer, intent(in), optional :: x, y
      logical :: has_x
      has_x = present(x)
      if (has_x) print *, x
      call show(x, y, 3)
      call inner(y)
    end subroutine outer
    subroutine inner(z)
      integer, intent(in), optional :: z
      if (.not. present(z)) return
      print *, z
    end subroutine inner
  end subroutine relay
end module reporting

program optional_passed_on
  use reporting
  call relay(1)
  call relay()
end program optional_passed_on
