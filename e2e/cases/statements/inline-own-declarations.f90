program own_declarations
  implicit none
  integer :: i, twice
  twice = 2
  do i = 1, 2
    call inspect(i)
  end do
  call inspect(3)
contains
  subroutine inspect(n)
    use iso_fortran_env, only: int64
    integer, intent(in) :: n
    integer, parameter :: width = 2
    type :: pair
      integer(int64) :: parts(width)
    end type pair
    type(pair) :: both
    integer :: bits(2), high, twice, k, level
    equivalence (bits(2), high)
    namelist /state/ level
    twice(k) = 2 * k
10  format (3i4)
    both = pair([n, twice(n)])
    bits = [1, n]
    level = high
    do k = 1, 3
      if (k > n) return
      print 10, both%parts, k
    end do
    write (*, nml=state)
  end subroutine inspect
end program own_declarations
