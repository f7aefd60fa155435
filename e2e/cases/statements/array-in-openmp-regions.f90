program threads
  implicit none
  integer, parameter :: n = 2000
  integer :: u(n), v(n), table(n, 16), k
  !$omp parallel workshare
  u = 1
  v = 2 * u
  where (v > 1) u = u + v
  !$omp end parallel workshare
  !$omp parallel do default(none) shared(table, u)
  do k = 1, 16
    table(:, k) = u + k
    table(1, k) = 0
    table(:, k) = table(n:1:-1, k) + maxval(table(:, k))
  end do
  print *, sum(u), sum(v), sum(table, dim=1), table(n, :)
end program threads
