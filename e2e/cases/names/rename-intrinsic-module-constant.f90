program main
  use, intrinsic :: iso_fortran_env, only: real64, out => output_unit
  implicit none
  write (out, *) 1.0_real64 / 3
end program main
