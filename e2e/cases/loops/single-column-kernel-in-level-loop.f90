module physics
  implicit none
  integer :: gain = 1
contains
  elemental integer function damp(value)
    integer, intent(in) :: value
    damp = value / gain
  end function damp

  subroutine inner(kidia, kfdia, klon, klev, pq)
    integer, intent(in) :: kidia, kfdia, klon, klev
    integer, intent(inout) :: pq(klon, klev)
    integer :: jl
    do jl = kidia, kfdia
      pq(jl, klev) = damp(pq(jl, klev)) + 1
    end do
  end subroutine inner

  subroutine middle(kidia, kfdia, klon, klev, pq)
    integer, intent(in) :: kidia, kfdia, klon, klev
    integer, intent(inout) :: pq(klon, klev)
    integer :: zkept(klon), zwork(klon), jl, jk
    do jl = kidia, kfdia
      zkept(jl) = 0
    end do
    do jk = 1, klev
      do jl = kidia, kfdia
        zwork(jl) = pq(jl, jk) + 1
      end do
      do jl = kidia, kfdia
        zkept(jl) = zkept(jl) + zwork(jl)
      end do
      call inner(kidia, kfdia, klon, jk, pq)
      do jl = kidia, kfdia
        zwork(jl) = 2 * pq(jl, jk)
        pq(jl, jk) = zwork(jl) + zkept(jl)
      end do
    end do
  end subroutine middle

  subroutine kernel(kidia, kfdia, klon, klev, pq)
    integer, intent(in) :: kidia, kfdia, klon, klev
    integer, intent(inout) :: pq(klon, klev)
    call middle(kidia, kfdia, klon, klev, pq)
    call inner(kidia, kfdia, klon, klev, pq)
  end subroutine kernel
end module physics

program main
  use physics
  implicit none
  integer :: q(5, 4, 3), ibl, p
  q = reshape([(mod(29 * p, 53), p = 1, 60)], [5, 4, 3])
  gain = 3
  do ibl = 1, 3
    call kernel(2, 7 - 2 * ibl, 5, 4, q(:, :, ibl))
  end do
  print '(20i6)', q
end program main
