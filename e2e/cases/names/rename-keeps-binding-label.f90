module writer
  implicit none
  integer, bind(c) :: counter = 7
end module writer

module reader
  implicit none
  interface
    subroutine unused() bind(c, name='tally')
    end subroutine unused
  end interface
end module reader

program main
  use writer
  implicit none
  print *, counter
end program main
