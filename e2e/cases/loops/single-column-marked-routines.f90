module physics
  implicit none
contains
  subroutine serial(kidia, kfdia, klon, klev, pq)
    integer, intent(in) :: kidia, kfdia, klon, klev
    integer, intent(inout) :: pq(klon, klev)
    integer :: jl, jk
    !$loki routine seq
    do jk = 2, klev
      do jl = kidia, kfdia
        pq(jl, jk) = pq(jl, jk) + pq(jl, jk - 1)
      end do
    end do
  end subroutine serial

  subroutine ported(kidia, kfdia, klon, klev, pq)
    integer, intent(in) :: kidia, kfdia, klon, klev
    integer, intent(inout) :: pq(klon, klev)
    integer :: jl, jk
    !$acc routine vector
    do jk = 2, klev
      !$acc loop vector
      do jl = kidia, kfdia
        pq(jl, jk) = pq(jl, jk) + pq(jl, jk - 1)
      end do
    end do
  end subroutine ported

  pure subroutine kernel(kidia, kfdia, klon, klev, pq)
    integer, intent(in) :: kidia, kfdia, klon, klev
    integer, intent(inout) :: pq(klon, klev)
    integer :: jl, jk
    do jk = 2, klev
      do jl = kidia, kfdia
        pq(jl, jk) = pq(jl, jk) + pq(jl, jk - 1)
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
    call serial(1, 4, 5, 4, q(:, :, ibl))
    call ported(1, 4, 5, 4, q(:, :, ibl))
    call kernel(1, 4, 5, 4, q(:, :, ibl))
  end do
  print '(20i6)', q
end program main
