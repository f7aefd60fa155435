program main
  implicit none
  integer, parameter :: a(2) = [1, 2], n = 3, b(2) = [n, n]
  type :: record
    integer :: x, y(2), z
  end type record
  real :: rain, &      ! what falls
          ! in layers
          snow(2), &   ! what stays
          hail         ! what hurts
  type(record) :: r = record(1, [2, 3], 4)
  rain = 1; snow = 2; hail = 3
  print *, a, b, r, r%z, rain, snow, hail
end program main
