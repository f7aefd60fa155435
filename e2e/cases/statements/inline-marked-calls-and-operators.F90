module vectors
  implicit none
  type :: vector
    real :: x, y
  end type vector
  interface operator(+)
    module procedure plus
  end interface
  interface show
    module procedure show_integer, show_real
  end interface
contains
  type(vector) function plus(a, b)
    type(vector), intent(in) :: a, b
    plus = vector(a%x + b%x, a%y + b%y)
  end function plus
  subroutine show_integer(k)
    integer, intent(in) :: k
#ifdef LOUD
    print *, 'loud'
#endif
    print *, vector(k, 0) + vector(1, 1)
  end subroutine show_integer
  subroutine show_real(r)
    real, intent(in) :: r
    !$ print *, 'threads'
  end subroutine show_real
  integer function total(list)
    integer, intent(in) :: list(:)
    integer :: i
    total = 0
    !$omp parallel do reduction(+:total) default(none) shared(list)
    do i = 1, size(list)
      total = total + list(i)
    end do
  end function total
end module vectors

program marked
  use vectors, only: show, total
  implicit none
  integer :: table(0:2, 2) = 3
  !$loki inline
  call show(1)
  call show(2)
  !$loki inline
  if (table(0, 1) > 0) call show(1.5)
  !$loki inline
  print *, total(table(:, 1)) + total([1, 2])
  !$loki inline
  call far(2)
end program marked

subroutine far(n)
  implicit none
  integer, intent(in) :: n
  real, external :: halve
  interface
    subroutine report(values)
      real, intent(in) :: values(:)
    end subroutine report
  end interface
  call report([halve(n), 1.0])
end subroutine far

real function halve(n)
  halve = n / 2.0
end function halve

subroutine report(values)
  real, intent(in) :: values(:)
  print *, values
end subroutine report
