program driver
  use support, only: wp
  use condensation, only: air_state, condense
  implicit none

  integer, parameter :: columns = 8, levels = 20
  type(air_state) :: air
  real(wp) :: rain(columns)

  allocate (air%t(columns, levels), source=280.0_wp)
  allocate (air%q(columns, levels), source=0.007_wp)

  call condense(air, rain)
  print '(a, f8.5)', 'mean rain:', sum(rain) / columns
end program driver
