subroutine warm(kidia, kfdia, klon, klev, pq)
  implicit none
  integer, intent(in) :: kidia, kfdia, klon, klev
  integer, intent(inout) :: pq(klon, klev)
  integer :: zold(klon), jk
  zold(kidia:kfdia) = pq(kidia:kfdia, 1)
  do jk = 2, klev
    pq(kidia:kfdia, jk) = pq(kidia:kfdia, jk) + zold(kidia:kfdia)
  end do
end subroutine warm

subroutine cool(kidia, kfdia, klon, klev, kq)
  dimension kq(klon, klev)
  do jk = 1, klev
#ifdef STRONG
    istep = 2 * jk
#else
    istep = jk
#endif
    do jl = kidia, kfdia
      kq(jl, jk) = lessen(kq(jl, jk))
    end do
    do jl = kidia, kfdia
      kq(jl, jk) = kq(jl, jk) - istep
    end do
  end do
contains
  integer function lessen(n)
    lessen = n / 2
  end function lessen
end subroutine cool

program main
  implicit none
  interface
    subroutine warm(kidia, kfdia, klon, klev, pq)
      integer, intent(in) :: kidia, kfdia, klon, klev
      integer, intent(inout) :: pq(klon, klev)
    end subroutine warm
  end interface
  integer :: q(5, 4, 3), ibl, p, istep
  q = reshape([(mod(29 * p, 53), p = 1, 60)], [5, 4, 3])
  do istep = 1, 2
    do ibl = 1, 3
      call warm(1, 6 - ibl, 5, 4, q(:, :, ibl))
      call cool(1, 6 - ibl, 5, 4, q(:, :, ibl))
    end do
  end do
  print '(20i6)', q
end program main
