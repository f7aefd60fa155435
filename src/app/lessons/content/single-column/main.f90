program main
  use cloud
  implicit none
  integer, parameter :: ncol = 4, nlev = 5, nblock = 3
  real(wp) :: q(ncol, nlev, nblock), rain(ncol, nblock)
  integer :: b, k

  do b = 1, nblock
    do k = 1, nlev
      q(:, k, b) = [1, 4, 7, 2] + b * k
    end do
  end do
  do b = 1, nblock
    call rain_out(1, ncol, ncol, nlev, q(:, :, b), &
                  rain(:, b))
  end do
  print '(4f9.3)', rain, q(:, nlev, :)
end program main
