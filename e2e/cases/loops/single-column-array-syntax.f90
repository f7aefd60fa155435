module physics
  implicit none
contains
  subroutine kernel(kidia, kfdia, klon, klev, pq, ptop, ktotal)
    integer, intent(in) :: kidia, kfdia, klon, klev
    integer, intent(inout) :: pq(klon, klev)
    integer, intent(out) :: ptop(klon), ktotal
    integer, dimension(klon) :: zflux, zall, zsign
    integer :: zcopy(klon, 0:klev), jl, jk
    zflux = 1
    zcopy(:, :) = 3
    ptop(:) = -1
    zall(:) = 2
    do jl = 1, klon
      zsign(jl) = 1
    end do
    zcopy(kidia:kfdia, 1:) = pq(kidia:kfdia, :)
    do jk = 1, klev
      zflux(kidia:kfdia) = zflux(kidia:kfdia) + zcopy(kidia:kfdia, jk - 1) / 2
      where (zflux(kidia:kfdia) > 20)
        zsign(kidia:kfdia) = -1
      elsewhere
        zflux(kidia:kfdia) = zflux(kidia:kfdia) + 1
      end where
      if (jk > 1) pq(kidia:kfdia, jk) = max(zflux(kidia:kfdia), 9) * zsign(kidia:kfdia)
    end do
    do jl = kidia, kfdia
      ptop(jl) = zflux(jl)
      zall(jl) = zsign(jl)
    end do
    ktotal = sum(zall)
  end subroutine kernel
end module physics

program main
  use physics
  implicit none
  integer :: q(5, 4, 3), ibl, p
  integer :: top(5, 3), total(3)
  q = reshape([(mod(29 * p, 53), p = 1, 60)], [5, 4, 3])
  do ibl = 1, 3
    call kernel(2, 7 - 2 * ibl, 5, 4, q(:, :, ibl), top(:, ibl), total(ibl))
  end do
  print '(20i6)', q, top, total
end program main
