module physics
  implicit none
contains
  subroutine kernel(kidia, kfdia, klon, klev, pq, kcalls, klevels, kweight)
    integer, intent(in) :: kidia, kfdia, klon, klev
    integer, intent(inout) :: pq(klon, klev)
    integer, intent(inout) :: kcalls, klevels
    integer, intent(out) :: kweight(klev)
    integer :: jl, jk, idepth
    idepth = 10
    do jl = kidia, kfdia
      pq(jl, 1) = pq(jl, 1) + kcalls
    end do
    kcalls = kcalls + 1
    levels: do jk = 2, klev
      idepth = idepth + jk
      if (jk == 3) cycle levels
      klevels = klevels + 1
      kweight(jk) = 3 * idepth
      print *, 'level', jk, idepth
      do jl = kidia, kfdia
        pq(jl, jk) = pq(jl, jk - 1) + kweight(jk) + idepth * kcalls
      end do
    end do levels
    kweight(1) = jk
    kweight(3) = idepth
  end subroutine kernel
end module physics

program main
  use physics
  implicit none
  integer :: q(5, 4, 3), ibl, p
  integer :: calls = 0, levels = 0, weight(4, 3)
  q = reshape([(mod(29 * p, 53), p = 1, 60)], [5, 4, 3])
  do ibl = 1, 3
    call kernel(2, 7 - 2 * ibl, 5, 4, q(:, :, ibl), calls, levels, weight(:, ibl))
  end do
  print '(20i6)', q, calls, levels, weight
end program main
