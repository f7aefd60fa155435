module api
  implicit none
  interface
    module function twice(x)
      real, intent(in) :: x
      real :: twice
    end function twice
  end interface
end module api

submodule (api) body
contains
  module procedure twice
    twice = 2 * x
  end procedure twice
end submodule body

program main
  use api
  implicit none
  print *, twice(1.5)
end program main
