module physics
  implicit none
contains
  subroutine kernel(kidia, kfdia, klon, klev, pq)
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
  integer :: jkglo, icend, nproma
  q = reshape([(mod(29 * p, 53), p = 1, 60)], [5, 4, 3])
  nproma = 5
  !$omp parallel do private(icend)
  do ibl = 1, 3
    icend = min(nproma, 13 - (ibl - 1) * nproma)
    call kernel(1, icend, nproma, 4, q(:, :, ibl))
  end do
  !$omp end parallel do
  !$loki driver-loop
  do jkglo = 1, 13, nproma
    ibl = (jkglo - 1) / nproma + 1
    icend = min(nproma, 13 - jkglo + 1)
    call kernel(1, icend, nproma, 4, q(:, :, ibl))
  end do
  print '(20i6)', q
end program main
