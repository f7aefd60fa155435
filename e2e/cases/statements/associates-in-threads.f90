program threads
  implicit none
  integer :: a(40), i, t
  t = 5
  a = 1
  associate (start => t)
    !$omp parallel do private(t)
    do i = 1, 40
      !$ t = -1
      associate (next => a(i) + i)
        a(i) = start
        a(i) = a(i) + next
      end associate
    end do
  end associate
  print *, sum(a)
end program threads
