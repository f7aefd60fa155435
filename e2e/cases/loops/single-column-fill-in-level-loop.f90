module physics
  implicit none
contains
  subroutine kernel(kidia, kfdia, klon, klev, pflux)
    integer, intent(in) :: kidia, kfdia, klon, klev
    integer, intent(inout) :: pflux(klon, klev)
    integer :: zbase(klon), jl, jk
    call reset()
    do jk = 2, klev
      pflux(:, jk) = jk
      do jl = kidia, kfdia
        pflux(jl, jk) = pflux(jl, jk) + pflux(jl, jk - 1)
      end do
    end do
    pflux(1, 1) = sum(zbase)
  contains
    subroutine reset()
      integer :: jl
      zbase(:) = 2
      do jl = kidia, kfdia
        zbase(jl) = 3
      end do
    end subroutine reset
  end subroutine kernel
end module physics

program main
  use physics
  implicit none
  integer :: flux(5, 4, 3), ibl
  flux = 7
  do ibl = 1, 3
    call kernel(2, 7 - 3 * ibl, 5, 4, flux(:, :, ibl))
  end do
  print '(20i4)', flux
end program main
