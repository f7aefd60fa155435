program main
  procedure(real), pointer :: curve
  curve => tanh
  print *, curve(0.5)
  curve => exp
  print *, curve(1.0), exp(2.0)
end program main
