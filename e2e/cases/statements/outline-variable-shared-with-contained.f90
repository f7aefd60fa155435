program shared_with_contained
  implicit none
  integer :: calls, seen, stock
  common /store/ stock
  calls = 0
  stock = 5
  !$loki outline name(count_up)
  seen = calls + stock
  call tick
  call restock
  seen = seen + calls + stock
  !$loki end outline
  print *, seen, calls
contains
  subroutine tick
    calls = calls + 1
  end subroutine tick
end program shared_with_contained

subroutine restock
  integer :: stock
  common /store/ stock
  stock = 100
end subroutine restock
