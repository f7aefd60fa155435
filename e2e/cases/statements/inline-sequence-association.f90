program sequence_association
  implicit none
  integer :: flat(12), grid(3, 4), i, rows
  integer, allocatable :: heap(:, :)
  flat = [(i, i = 1, 12)]
  grid = reshape(flat, [3, 4])
  allocate (heap(0:1, 6), source=1)
  rows = 2
  call bump_matrix(flat(3), rows, 3)
  call bump_matrix(grid, 3, 2)
  call bump_matrix(heap, 3, 4)
  call bump_vector(grid(2, 2), 4)
  call bump_vector(grid(1, 4), 3)
  call bump_vector(flat(12:1:-2), 5)
  call clear(grid(:, 2:3), 6)
  print *, flat, grid, heap, rows
contains
  subroutine bump_matrix(a, m, n)
    integer :: m, n, a(m, 0:n - 1), j
    do j = 0, n - 1
      a(m, j) = a(m, j) + 100 * a(1, j)
    end do
    a(1, :) = -a(1, :)
    print *, shape(a), lbound(a), sum(a)
  end subroutine bump_matrix
  subroutine bump_vector(v, n)
    integer :: n, v(*), k
    do k = 1, n
      v(k) = v(k) + 1000 * k
    end do
  end subroutine bump_vector
  subroutine clear(v, n)
    integer :: n, v(n)
    v = v(n:1:-1)
  end subroutine clear
end program sequence_association
