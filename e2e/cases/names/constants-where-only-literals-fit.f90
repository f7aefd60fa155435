program main
  implicit none
  integer, parameter :: n = 2, lowest = -huge(1) - 1, below = -4
  real, parameter :: third = 1.0 / 3, one = 1
  character(len=*), parameter :: word = 'ab' // 'cd', bell = achar(7)
  complex, parameter :: unit = (0.0, 1.0)
  integer :: k(n), least
  real :: r
  character*(n) :: short
  data k /n*below/, r /third/, least /lowest/
  short = word(2:3)
  select case (k(1))
  case (below:n)
    print *, k, r, least, lowest, (one, third), short, iachar(bell), unit**2, unit%im, 2 * third
  end select
end program main
