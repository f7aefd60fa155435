#define SCALED(x) ((x) * factor)
module values
  implicit none
  integer :: a = 1, b = 2, factor = 3, threads = 2, listed = 5, traced = 6, idle = 7, spare = 8
end module values

subroutine hidden()
  use values
  use values, only: old => a
  implicit none
  integer :: a = 10
  print *, a
end subroutine hidden

program main
  use values, only: idle, factor, threads, listed, &
#ifdef TRACE
    traced, spare, &
#endif
    b, a
  implicit none
  namelist /group/ listed
  !$omp parallel num_threads(threads)
  !$omp end parallel
  print *, SCALED(b)
#ifdef TRACE
  print *, traced
#endif
  write (*, nml=group)
  call hidden()
contains
  subroutine inner()
    integer :: idle
    idle = 1
  end subroutine inner
end program main
