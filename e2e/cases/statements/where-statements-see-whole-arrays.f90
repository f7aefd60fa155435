program masked_in_order
  implicit none
  integer :: a(6) = [5, 1, 7, 2, 9, 3], b(6) = [1, 2, 3, 4, 5, 6]
  where (a > 4)
    a = a + sum(a)
    where (b > 2)
      b = b - maxval(a)
    elsewhere
      b = a(6:1:-1)
    end where
  elsewhere (cshift(b, 1) < 0)
    a = a(6:1:-1)
  elsewhere
    a = 0
  end where
  print *, a, b
end program masked_in_order
