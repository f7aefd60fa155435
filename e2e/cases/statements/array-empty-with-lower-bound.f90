program empty_array
  implicit none
  real :: nothing(0), some(2)
  call fill(nothing)
  call fill(some)
  print *, some
contains
  subroutine fill(halo)
    real :: halo(-3:)
    halo = 1.0
  end subroutine fill
end program empty_array
