subroutine rule()
#ifdef WIDE
  implicit double precision (x)
#endif
  x = 1.0 / 3
  print *, x
end subroutine rule

subroutine declared()
#ifdef WIDE
  double precision :: y
#endif
  y = 1.0 / 3
  print *, y
end subroutine declared

subroutine sized()
  dimension a(NLEV)
  print *, size(a)
end subroutine sized

program main
  k = 2
#ifdef WIDE
  extra = 1.5
  print *, extra
#endif
  call rule()
  call declared()
  call sized()
  print *, k
end program main
