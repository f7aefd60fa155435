pure integer function width(n)
  integer, intent(in) :: n
  width = 2 * n
end function width

program main
  procedure(), pointer :: next
  next => last
  print *, next()
  call show(2)
contains
  subroutine show(n)
    interface
      pure integer function width(n)
        integer, intent(in) :: n
      end function width
    end interface
    real :: work(width(n))
    print *, size(work)
  end subroutine show
  function last()
    last = 9
  end function last
end program main
