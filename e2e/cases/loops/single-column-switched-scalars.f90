module physics
  implicit none
contains
  subroutine kernel(kidia, kfdia, klon, klev, pq, kscheme, ldsized)
    integer, intent(in) :: kidia, kfdia, klon, klev
    integer, intent(inout) :: pq(klon, klev)
    integer, intent(in) :: kscheme
    logical, intent(in) :: ldsized
    integer :: jl, jk, jm, ispeed(3), ivalue
    ispeed = [1, 2, 3]
    do jk = 1, klev
      do jl = kidia, kfdia
        if (kscheme == 1) then
          ivalue = pq(jl, jk) / 2
        else if (kscheme == 2) then
          ivalue = pq(jl, jk) / 3
        end if
        pq(jl, jk) = pq(jl, jk) + ivalue
      end do
      do jm = 1, 3
        do jl = kidia, kfdia
          if (ldsized .and. jm == 2) ispeed(2) = mod(pq(jl, jk), 5)
          ivalue = ispeed(jm)
          pq(jl, jk) = pq(jl, jk) + ivalue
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
    call kernel(2, 7 - 2 * ibl, 5, 4, q(:, :, ibl), 1 + mod(ibl, 2), ibl == 1)
  end do
  print '(20i6)', q
end program main
