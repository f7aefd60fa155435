module kinds
  implicit none
  integer, parameter :: digits = 12
  integer, parameter :: wp = selected_real_kind(digits, radix=2), xp = selected_real_kind(18)
  type :: cell
    integer(selected_int_kind(2)) :: flag = 1
  end type cell
  interface
    integer(selected_int_kind(15)) function big()
    end function big
  end interface
contains
  integer function width()
    width = selected_real_kind(15)
  end function width
end module kinds

integer(selected_int_kind(15)) function big()
  !$ use iso_fortran_env
  big = huge(big)
end function big

program main
  use kinds
  implicit none
  real :: real64 = 1.5
  print *, wp, xp, cell(), big(), width(), real64, selected_real_kind(10)
end program main
