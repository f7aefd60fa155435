module coins
  implicit none
  type :: coin
    integer :: worth
  contains
    procedure :: take
    generic :: assignment(=) => take
  end type coin
contains
  elemental subroutine take(mine, other)
    class(coin), intent(inout) :: mine
    class(coin), intent(in) :: other
    mine%worth = other%worth + 1
  end subroutine take
  function mint(n) result(purse)
    integer, intent(in) :: n
    class(coin), allocatable :: purse(:)
    allocate (purse(n), source=coin(5))
  end function mint
end module coins

program polymorphic_result
  use coins
  implicit none
  type(coin) :: pocket(2)
  pocket = mint(2)
  print *, pocket
end program polymorphic_result
