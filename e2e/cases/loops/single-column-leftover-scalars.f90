module physics
  implicit none
contains
  subroutine kernel(kidia, kfdia, klon, klev, pq)
    integer, intent(in) :: kidia, kfdia, klon, klev
    integer, intent(inout) :: pq(klon, klev)
    integer :: jl, jk, jm, ispeed(2), ivalue
    ivalue = 1
    ispeed = 1
    do jk = 1, klev
      do jl = kidia, kfdia
        if (pq(jl, jk) > 30) ivalue = pq(jl, jk)
        pq(jl, jk) = pq(jl, jk) + ivalue
      end do
    end do
    do jk = 1, klev
      do jm = 1, 2
        do jl = kidia, kfdia
          if (jk == 2 .and. jm == 2) ispeed(2) = pq(jl, jk)
          pq(jl, jk) = pq(jl, jk) + ispeed(jm)
        end do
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
