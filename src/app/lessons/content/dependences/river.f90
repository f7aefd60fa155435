! A river, cut into n reaches from source to mouth.
module river
  implicit none
  integer, parameter :: wp = kind(1.0d0)
contains

  ! Each reach passes on its water, and adds the rain.
  subroutine gather(n, rain, water)
    integer, intent(in) :: n
    real(wp), intent(in) :: rain(n)
    real(wp), intent(inout) :: water(n)
    integer :: i

    do i = 2, n
      water(i) = 0.95_wp * water(i - 1) + rain(i)
    end do
  end subroutine gather

  ! The tide pushes salt one reach upstream.
  subroutine mix(n, salt)
    integer, intent(in) :: n
    real(wp), intent(inout) :: salt(n)
    integer :: i

    do i = 1, n - 1
      salt(i) = 0.7_wp * salt(i) + 0.3_wp * salt(i + 1)
    end do
  end subroutine mix

  ! The height of the bed at the ends of the reaches.
  subroutine survey(n, bed, fall, edge)
    integer, intent(in) :: n
    real(wp), intent(in) :: bed(n), fall(n)
    real(wp), intent(out) :: edge(n + 1)
    integer :: i

    do i = 1, n
      edge(i) = bed(i) + fall(i) / 2
      edge(i + 1) = bed(i) - fall(i) / 2
    end do
  end subroutine survey
end module river
