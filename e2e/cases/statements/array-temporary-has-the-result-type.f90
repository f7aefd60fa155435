program result_type
  real :: weights(3) = [1.0, 2.0, 2.5]
  weights = weights / mean(weights)
  print *, weights
contains
  real function mean(values) result(average)
    real, intent(in) :: values(:)
    average = sum(values) / size(values)
  end function mean
end program result_type
