program bounds_on_entry
  implicit none
  integer :: line(-1:6), first, count, i
  integer, allocatable :: heap(:), copy(:)
  line = [(i, i = 1, 8)]
  allocate (heap(3:5), source=4)
  first = 2
  count = 3
  call shrink(line, first, count)
  call keep(line)
  call keep(heap)
  call keep(line(3:2))
  call keep_shifted(heap(3:first))
  call keep_shifted(line + 1)
  call any_rank(line)
  call any_rank(count)
  print *, line, heap, lbound(heap)
contains
  subroutine shrink(v, low, n)
    integer :: low, n, v(low:low + n)
    low = low + 1
    n = 0
    v(low) = -1
    print *, v, lbound(v), ubound(v, 1), size(v)
  end subroutine shrink
  subroutine keep(v)
    integer, intent(inout) :: v(:)
    if (allocated(copy)) deallocate (copy)
    copy = v
    v = copy(size(v):1:-1)
    print *, lbound(copy), ubound(v)
  end subroutine keep
  subroutine keep_shifted(v)
    integer, intent(in) :: v(5:)
    associate (w => v)
      print *, lbound(w), lbound(v, 1), ubound(v, 1), v(:size(v) + 3)
    end associate
  end subroutine keep_shifted
  subroutine any_rank(x)
    integer, intent(in) :: x(..)
    select rank (x)
    rank (0)
      print *, x
    rank (1)
      print *, x(1), rank(x)
    end select
  end subroutine any_rank
end program bounds_on_entry
