#define MEAN(a, b) (0.5 * ((a) + (b)))

program smooth
  implicit none
  integer, parameter :: n = 6
  real :: u(n), v(n)
  integer :: i

  u = [(real(i * i), i = 1, n)]
  v = u

#ifdef USE_OPENMP
  !$omp parallel do shared(u, v)
#endif
  do i = 2, n - 1
    v(i) = MEAN(u(i - 1), u(i + 1))
  end do

#if VERBOSITY > 1
  print *, 'before:', u
#endif
  print *, 'after: ', v
end program smooth
