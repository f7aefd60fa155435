program grow_and_shrink
  implicit none
  integer, allocatable :: list(:), kept(:)
  integer :: i
  list = [(i * i, i = 1, 4)]
  list = list(2:) + size(list)
  list = 2 * [list, 1]
  allocate (kept(-1:2))
  kept = list + 1
  print *, lbound(list), list, lbound(kept), kept
end program grow_and_shrink
