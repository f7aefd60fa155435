module shapes
  implicit none
  type, abstract :: shape
  contains
    procedure(scaling), deferred :: area
  end type shape
  abstract interface
    real function scaling(self, by)
      import :: shape
      class(shape), intent(in) :: self
      real, intent(in) :: by
    end function scaling
  end interface
  type, extends(shape) :: square
  contains
    procedure :: area => square_area
  end type square
contains
  real function square_area(self, by)
    class(square), intent(in) :: self
    real, intent(in) :: by
    square_area = by**2
  end function square_area
end module shapes

program main
  use shapes
  implicit none
  class(shape), allocatable :: s
  real :: by = 3
  allocate (square :: s)
  print *, s%area(by=by)
end program main
