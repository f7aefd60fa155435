module sizes
  implicit none
  integer, parameter :: nlon = 8, nlat = 4, nlev = 2
end module sizes

module grid
  use sizes, only: nlon, nlat, nlev
  implicit none
  private :: nlon, nlat
  private :: nlev
  integer :: row(nlon) = 1
end module grid

program main
  use grid
  implicit none
  print *, row
end program main
