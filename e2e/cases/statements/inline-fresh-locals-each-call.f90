program fresh_locals
  implicit none
  type :: tally
    integer :: count = 7
    integer, allocatable :: seen(:)
  end type tally
  type(tally) :: kept
  integer, allocatable :: list(:)
  integer :: n
  do n = 1, 3
    call collect(n + 1, list, kept)
    print *, list, kept%count, kept%seen
  end do
contains
  subroutine collect(m, items, total)
    integer, value :: m
    integer, allocatable, intent(out) :: items(:)
    type(tally), intent(out) :: total
    integer :: work(m)
    integer, allocatable :: spare(:)
    character(len=m) :: stars
    type(tally) :: own
    m = m + 1
    allocate (spare(m), items(m), total%seen(2))
    work = 2
    stars = repeat('*', 9)
    own%count = own%count + size(work)
    items = own%count
    total%count = total%count + 1
    total%seen = m
    print *, stars
  end subroutine collect
end program fresh_locals
