module physics
  implicit none
contains
  subroutine kernel(kidia, kfdia, klon, klev, pq)
    integer, intent(in) :: kidia, kfdia, klon, klev
    integer, intent(inout) :: pq(klon, klev)
    integer :: jl, jk, iscale, ilast, zsum(klon)
    iscale = 1
    ilast = 0
    do jk = 1, klev
      iscale = 2 * iscale
      do jl = kidia, kfdia
        pq(jl, jk) = pq(jl, jk) + iscale
      end do
    end do
    do jl = kidia, kfdia
      ilast = pq(jl, 2)
      zsum(jl) = ilast + 1
    end do
    do jk = 1, klev
      do jl = kidia, kfdia
        pq(jl, jk) = pq(jl, jk) + ilast + zsum(jl)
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
