module store
  implicit type(pair) (p), logical (l)
  type :: pair
    integer :: a = 1
  end type pair
  dimension weights(2)
  save p0
  interface
    function half(l)
    end function half
  end interface
contains
  subroutine fill(n)
    implicit complex (z)
    z = (1, 2)
    lfull = n > 1
    kept = 0
    block
      dimension work(2)
      work = half(n)
      kept = 2.5
      weights = work
    end block
    forall (i = 1:2) weights(i) = weights(i) * i
    print *, z, lfull, kept, p0
  end subroutine fill
end module store

function half(l)
  half = l / 2.0
end function half

program main
  use store
  !$ use omp_lib
  call fill(3)
  !$ nthreads = omp_get_max_threads()
  !$omp parallel private(scratch)
  !$omp end parallel
  print *, weights
end program main
