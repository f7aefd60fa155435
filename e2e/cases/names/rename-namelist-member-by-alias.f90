module settings
  implicit none
  integer :: depth = 3
end module settings

program main
  use settings, only: d => depth
  implicit none
  namelist /group/ d
  write (*, nml=group)
end program main
