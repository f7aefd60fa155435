program main
  implicit none
  integer :: a(6, 4), b(6, 4), w(3), i, j, n, t
  n = 6
  a = 1
  do j = 1, 4
    do i = 1, n
      t = i + j
      w = t
      if (t > 3) then
        a(i, j) = t
        !$loki loop-fission collapse(2) promote(t, w)
        b(i, j) = w(2) + sum(w)
      else
        b(i, j) = -1
      end if
    end do
  end do
  print *, a, b, t
end program main
