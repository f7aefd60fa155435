module physics
  implicit none
contains
  subroutine kernel(kidia, kfdia, klon, klev, pq, kwet)
    integer, intent(in) :: kidia, kfdia, klon, klev
    integer, intent(inout) :: pq(klon, klev)
    integer, intent(inout) :: kwet
    integer :: jl, jk
    do 20 jk = 1, klev
      !gcc$ ivdep
      do 10 jl = kidia, kfdia
        if (pq(jl, jk) < 20) go to 10
        pq(jl, jk) = pq(jl, jk) - 7
    10 continue
      do jl = kidia, kfdia
        if (pq(jl, jk) > 10) then
          if (mod(pq(jl, jk), 2) == 0) cycle
        end if
        kwet = kwet + 1
      end do
      do 20 jl = kidia, kfdia
        pq(jl, jk) = pq(jl, jk) + jl
    20 continue
    if (kfdia < 4) return
    do jk = 2, klev
      if (jk > 3) exit
      do jl = kidia, kfdia
        pq(jl, jk) = pq(jl, jk) * 2
      end do
    end do
  end subroutine kernel
end module physics

program main
  use physics
  implicit none
  integer :: q(5, 4, 3), ibl, p
  integer :: wet = 0
  q = reshape([(mod(29 * p, 53), p = 1, 60)], [5, 4, 3])
  do ibl = 1, 3
    call kernel(2, 7 - 2 * ibl, 5, 4, q(:, :, ibl), wet)
  end do
  print '(20i6)', q, wet
end program main
