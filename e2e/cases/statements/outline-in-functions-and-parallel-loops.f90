pure function norm(n, v)
  implicit none
  integer, intent(in) :: n
  real, intent(in) :: v(n)
  real :: norm, square, x
  integer :: i
  square(x) = x * x
  !$loki outline name(outer)
  norm = 0
  !$loki outline name(inner)
  do i = 1, n
    norm = norm + square(v(i))
  end do
  !$loki end outline
  !$loki end outline
end function norm

program functions_and_loops
  real :: values(100), norm, work(2)
  character(len=8) :: text
  !$omp parallel do private(work, t)
  do i = 1, 100
    !$loki outline name(one_turn) out(work)
    t = i
    work = [t, 1.0]
    values(i) = norm(2, work)
    !$loki end outline
  end do
  text = 'x'
  !$loki outline name(finish)
  read (text, *, err=20) k
  !$loki end outline
  print *, 'read', k
20 print *, sum(values)
end program functions_and_loops
