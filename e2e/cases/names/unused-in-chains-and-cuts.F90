program main
  implicit none
  double precision :: model
  real(kind(model)) :: follower
  integer :: i, scratch, kept, &
#ifdef EXTRA
    extra, idle, &
#endif
    last
  real :: saved, stored
  save :: saved, stored
  target saved
  data stored /1.0/
  integer :: lone; integer :: shown
  shown = 1
  kept = 2
#ifdef EXTRA
  extra = 3
#endif
  !$omp parallel private(scratch)
  !$omp end parallel
  block
    integer :: inner, kept
    print *, [(i, i = 1, 3)], shown
  end block
end program main
