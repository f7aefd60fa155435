! A step keeps what the program does, or says why it left a place alone.
program refusal
  implicit none
  real :: depth(3) = [10.0, 20.0, 30.0]
  real :: total, z
  integer :: k

  ! Here `top` is just another name for depth(1).
  associate (top => depth(1))
    top = top + 0.5
  end associate

  ! `total` is taken, so `z` can't be given that name.
  z = 0.0
  do k = 1, 3
    z = z + depth(k)
  end do
  total = z

  print *, total
end program refusal
