program locals_in_parallel
  implicit none
  integer :: sums(2000), i
  !$omp parallel do default(none) shared(sums)
  do i = 1, 2000
    call add_up(i + 1, sums(i))
  end do
  print *, sum(sums)
  do concurrent (i = 1:4)
    call add_up(i, sums(i))
  end do
  print *, sums(1:4)
contains
  pure subroutine add_up(n, total)
    integer, intent(in) :: n
    integer, intent(out) :: total
    integer :: k, partial
    partial = 0
    do k = 1, n
      partial = partial + mod(k, 7)
    end do
    total = partial
  end subroutine add_up
end program locals_in_parallel
