program jumps_out
  implicit none
  call scan_all([1, -2, 3, 0, 5])
  call scan_all([1, 99, 3])
  call scan_all([4, 50, 3])
contains
  subroutine scan_all(list)
    integer, intent(in) :: list(:)
    integer, parameter :: big = 99
    integer :: i, total, item
    total = 0
    items: do i = 1, size(list)
      !$loki outline name(screen)
      item = list(i)
      if (item < 0) cycle items
      if (item == 0) exit
      if (item == big) return
      if (item == 50) go to 20
      total = total + item
      print 10, item
      !$loki end outline
      print 10, total
    end do items
    print *, 'done'
20  print 10, i
10  format (i4)
  end subroutine scan_all
end program jumps_out
