module physics
  implicit none
contains
  subroutine kernel(kidia, kfdia, klon, klev, pq)
    integer, intent(in) :: kidia, kfdia, klon, klev
    integer, intent(inout) :: pq(klon, klev)
    integer :: zold(0:klon + 1), zhalf(klon), jl, jk
    zold = 0
    do jl = kidia, kfdia
      zold(jl) = pq(jl, 1)
    end do
    do jk = 2, klev
      do jl = kidia, kfdia
        zhalf(jl) = (zold(jl - 1) + zold(jl + 1)) / 2
      end do
      do jl = kidia, kfdia
        pq(jl, jk) = pq(jl, jk - 1) + zhalf(jl)
      end do
    end do
    pq(kidia:kfdia, 1) = pq(kidia - 1:kfdia - 1, 1)
    do jk = 2, klev
      do jl = kidia, kfdia
        pq(jl, jk) = pq(jl, jk) + pq(jl - 1, jk)
      end do
    end do
  end subroutine kernel
end module physics

program main
  use physics
  implicit none
  integer :: q(5, 4, 3), ibl, p
  q = reshape([(mod(29 * p, 53), p = 1, 60)], [5, 4, 3])
  do ibl = 1, 3
    call kernel(2, 7 - 2 * ibl, 5, 4, q(:, :, ibl))
  end do
  print '(20i6)', q
end program main
